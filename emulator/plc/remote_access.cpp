#include "emulator/plc/remote_access.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "emulator/plc/address.hpp"
#include "emulator/plc/plc.hpp"

namespace si2emu::plc {
namespace {

std::optional<BlockId> id_of(drivers::BlockKey key) {
  const std::optional<BlockType> type = block_type_of(key.type);
  return type ? std::optional(BlockId{*type, key.number}) : std::nullopt;
}

}  // namespace

void RemoteAccess::carry_out(Time now) {
  if (has_written_) plc_.memory_changed(now);
  has_written_ = false;
  const std::optional<drivers::ModeRequest> request = std::exchange(request_, {});
  if (request == drivers::ModeRequest::stop && is_running()) {
    constexpr Word stopped_by_command = 0x0400;  // STS
    plc_.stop(now);
    plc_.memory().set_word(sd::stop_cause, stopped_by_command);
  }
  if (request == drivers::ModeRequest::start) plc_.start(now);
  if (request == drivers::ModeRequest::overall_reset) plc_.overall_reset(now);
}

bool RemoteAccess::is_running() const { return plc_.mode() == Mode::run; }

// Memory

drivers::MemoryLayout RemoteAccess::layout() const {
  return {map::inputs,   map::outputs,  map::flags,
          map::timers,   map::counters, map::system_data,
          map::user_ram, map::end - 1,  static_cast<Word>(plc_.blocks().first_free())};
}

std::span<RemoteAccess::Use> RemoteAccess::uses(Word address, std::size_t size) {
  uses_.resize(map::end);
  return std::span(uses_).subspan(address, std::min(size, map::end - address));
}

Bytes RemoteAccess::read(Word address, std::size_t size) {
  Word at = address;
  for (Use& use : uses(address, size)) use.read_as = plc_.memory()[at++];
  return to_bytes(plc_.memory().range(address, size));
}

void RemoteAccess::write(Word address, ByteView bytes) {
  // That byte shows the mode as it is, whatever is asked for by writing it.
  const Byte mode = plc_.memory()[sd::mode];
  plc_.memory().write(address, bytes);
  plc_.memory()[sd::mode] = mode;
  note_written(address, bytes.size());
}

void RemoteAccess::note_written(Word address, std::size_t size) {
  for (Use& use : uses(address, size)) use.written = true;
  has_written_ = true;
}

bool RemoteAccess::take_read(Word address, std::size_t size) {
  if (!std::ranges::equal(uses(address, size), plc_.memory().range(address, size), {},
                          &Use::read_as))
    return false;
  for (Use& use : uses(address, size)) use.read_as.reset();
  return true;
}

bool RemoteAccess::take_written(Word address, std::size_t size) {
  if (!std::ranges::all_of(uses(address, size), &Use::written)) return false;
  for (Use& use : uses(address, size)) use.written = false;
  return true;
}

// Blocks

Word RemoteAccess::block_list(Byte type) const {
  const std::optional<BlockId> first = id_of({type, 0});
  return first ? Blocks::list_entry(*first) : 0;
}

Word RemoteAccess::block_address(drivers::BlockKey key) const {
  const std::optional<BlockId> id = id_of(key);
  return id ? plc_.blocks().address(*id) : 0;
}

bool RemoteAccess::store_block(drivers::BlockKey key, ByteView block) {
  const std::optional<BlockId> id = id_of(key);
  if (!id || !plc_.blocks().store(*id, block)) return false;
  note_written(plc_.blocks().address(*id), block.size() - header_size);
  return true;
}

void RemoteAccess::delete_block(drivers::BlockKey key) {
  if (const std::optional<BlockId> id = id_of(key)) plc_.blocks().remove(*id);
  has_written_ = true;
}

void RemoteAccess::compress() {
  plc_.blocks().compress();
  uses_.clear();
}

drivers::BlockStatus RemoteAccess::block_status(drivers::BlockKey key, std::size_t first_word) {
  const std::optional<BlockId> id = id_of(key);
  return id && plc_.status_of_block ? plc_.status_of_block(*id, first_word)
                                    : drivers::BlockStatus{};
}

// Names

std::string RemoteAccess::name_of(Word address, std::size_t size) const {
  std::optional<Address> first = Address::at(address, plc_.blocks());
  const std::size_t end = address + std::max<std::size_t>(size, 1) - 1;
  const std::optional<Address> last = Address::at(static_cast<Word>(end), plc_.blocks());
  if (!first)
    return end == address ? fmt::format("{:04X}H", address)
                          : fmt::format("{:04X}H-{:04X}H", address, end);
  if (size == 1 && first->area == Address::Area::data_block) first->width = Address::Width::byte;
  if (!last || last->area != first->area || last->block != first->block) {
    return fmt::format("{} bytes from {} on", size, first->name());
  }
  const std::size_t unit = first->counts_words() ? 2 : 1;
  if (first->offset / unit == last->offset / unit) return first->name();
  return fmt::format("{}-{}", first->name(), last->offset / unit);
}

std::string RemoteAccess::name_of(drivers::BlockKey key) const {
  const std::optional<BlockId> id = id_of(key);
  return id ? id->name()
            : fmt::format("block {} of the unknown type {:02X}H", key.number, key.type);
}

}  // namespace si2emu::plc
