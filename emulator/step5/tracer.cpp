#include "emulator/step5/tracer.hpp"

#include <utility>

namespace si2emu::step5 {

Tracer::Recording& Tracer::recording_of(plc::BlockId block) {
  Recording& recording = recordings_[block];
  if (recording.address != blocks_.address(block)) recording = {.address = blocks_.address(block)};
  return recording;
}

const Tracer::Pass& Tracer::look_at(plc::BlockId block) {
  Recording& recording = recording_of(block);
  recording.was_looked_at = true;
  return recording.last.ended != never ? recording.last : recording.current;
}

void Tracer::forget_passes() {
  for (auto& [block, recording] : recordings_) recording.last = recording.current = {};
}

std::optional<Position> Tracer::take_writer(const plc::Address& address, Word value) {
  for (Watch& watch : watches_) {
    if (watch.address.name() == address.name() && watch.written == value)
      return std::exchange(watch.writer, {});
  }
  return std::nullopt;
}

StatementObserver* Tracer::prepare(Time now) {
  if (recordings_.empty() && watches_.empty() && counters_.empty() && !records_all_) return nullptr;
  now_ = now;
  for (auto& [block, recording] : recordings_) {
    if (recording.was_looked_at || records_all_) recording.wanted_until = now + memory_span;
    recording.was_looked_at = false;
  }
  std::erase_if(recordings_, [now](const auto& entry) { return entry.second.wanted_until < now; });
  for (Watch& watch : watches_) {
    watch.bytes = watch.address.locate(memory_, blocks_);
    if (!watch.bytes.empty()) watch.value = watch.address.read(watch.bytes);
  }
  return this;
}

// Watches are compared, since an operand alone does not tell what TNB or an integrated block
// writes.
void Tracer::executed(Position position, const drivers::StatementStatus& status, bool ends_block) {
  if (records_all_ || recordings_.contains(position.block)) record(position, status, ends_block);
  for (Watch& watch : watches_) {
    if (watch.bytes.empty() || watch.address.read(watch.bytes) == watch.value) continue;
    watch.value = watch.written = watch.address.read(watch.bytes);
    watch.writer = position;
  }
  if (const auto found = counters_.find(position.block); found != counters_.end())
    found->second->count(position.offset, memory_.word(status.address));
}

void Tracer::record(Position position, const drivers::StatementStatus& status, bool ends_block) {
  Recording& recording = recording_of(position.block);
  drivers::BlockStatus& statements = recording.current.statements;
  // A pass that was under way when the recording began would look as if it had skipped its start.
  if (statements.empty() && position.offset != 0) return;
  if (position.offset == 0)
    statements.assign(blocks_.body(position.block).size() / 2, std::nullopt);
  if (position.offset < statements.size()) statements[position.offset] = status;
  if (!ends_block) return;
  recording.current.ended = now_;
  recording.last = std::exchange(recording.current, {});
}

}  // namespace si2emu::step5
