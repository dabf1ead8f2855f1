#include "emulator/line/line.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

namespace si2emu::line {

End::End(Line& line, Channel& outgoing, Channel& incoming, Direction sends)
    : line_(line),
      outgoing_(outgoing),
      incoming_(incoming),
      sends_(sends),
      narration_(sends == Direction::from_near ? Narration::all : Narration::none) {}

void End::attach(drivers::Station* station) {
  station_ = station;
  outgoing_.connect_sender(station);
  incoming_.connect_receiver(station);
}

void End::set_narration(Narration narration, std::string prefix) {
  narration_ = narration;
  prefix_ = std::move(prefix);
}

void End::set_displaced(bool displaced) {
  displaced_ = displaced;
  line_.apply_formats();
}

std::uint64_t End::counted(drivers::Counter counter) const {
  if (counter == drivers::Counter::bytes_sent) return outgoing_.carried();
  if (counter == drivers::Counter::bytes_received) return incoming_.arrived();
  return counts_[static_cast<int>(counter)];
}

void End::set_format(const drivers::LineFormat& format) {
  format_ = format;
  line_.apply_formats();
}

void End::set_monitor(const drivers::MonitorMaker& make) {
  if (sends_ == Direction::from_near) line_.probe().set_monitor(make);
}

void End::transmit(ByteView bytes, std::string_view meaning, Level level) {
  const drivers::BusTag tag = std::exchange(tag_, {});
  if (displaced_) return;
  outgoing_.queue(bytes, narration_ == Narration::all ? meaning : "", level, tag);
}

void End::explain(std::string_view meaning, Level level) {
  const drivers::BusTag tag = std::exchange(tag_, {});
  if (narration_ == Narration::all) incoming_.explain(meaning, level, tag);
}

void End::note(std::string_view text, Level level) {
  if (narration_ == Narration::none) return;
  if (prefix_.empty()) return line_.cable().note(text, level);
  line_.cable().note(std::string(prefix_).append(text), level);
}

std::optional<drivers::FaultDetails> End::take_fault(drivers::ProtocolFault fault) {
  Cable& cable = line_.cable();
  if (cable.faults.empty()) return std::nullopt;
  const std::optional<Fault> due = cable.faults.offer(fault, sends_);
  if (!due) return std::nullopt;
  cable.note(fmt::format("fault: {}, by {}", due->name, cable.names->sender(sends_)),
             Level::warning);
  if (sends_ == Direction::from_far) cable.probe.excuse();
  return drivers::FaultDetails{due->duration, due->code, due->edit};
}

bool End::fault_armed(drivers::ProtocolFault fault) const {
  return line_.cable().faults.would_take(fault, sends_);
}

Line::Line(Names names, const Time& clock, Trace& trace, std::optional<Duration> character_time,
           std::uint64_t seed)
    : cable_{std::make_shared<const Names>(std::move(names)), clock, trace, Faults(seed)},
      character_time_(character_time) {
  apply_formats();
}

void Line::apply_formats() {
  const drivers::LineFormat near =
      near_end_.own_format().value_or(far_end_.own_format().value_or(drivers::LineFormat{}));
  const drivers::LineFormat far = far_end_.own_format().value_or(near);
  from_near_.set_formats(near, far, character_time_.value_or(near.character_time()));
  from_far_.set_formats(far, near, character_time_.value_or(far.character_time()));
}

Time Line::hurry(Time limit) {
  const bool is_near_first = from_near_.deadline() <= from_far_.deadline();
  const Time other = (is_near_first ? from_far_ : from_near_).deadline();
  return (is_near_first ? from_near_ : from_far_)
      .hurry(std::min({limit, other, cable_.probe.deadline()}));
}

// The directions take turns, so that even in fast timing an XOFF or a NAK overtakes a long block.
void Line::advance(Time now) {
  do {
    if (character_time_ == 0s && is_within_transmission()) hurry(now + 1ns);
    if (from_near_.deadline() <= now) from_near_.advance(now);
    if (from_far_.deadline() <= now) from_far_.advance(now);
    if (cable_.probe.deadline() <= now) cable_.probe.advance(now);
  } while (deadline() <= now);
}

}  // namespace si2emu::line
