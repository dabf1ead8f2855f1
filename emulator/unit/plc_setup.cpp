#include "emulator/unit/plc_setup.hpp"

#include <fmt/core.h>

namespace si2emu::unit {

void PlcSetup::require_room(plc::Slot mailbox, std::size_t size, const Span& where) const {
  const auto known = room.find(mailbox);
  if (known == room.end() || size <= known->second) return;
  throw InputError(
      where,
      fmt::format(
          "this record is longer than the {} mailbox: it needs {}, and there is room for {}",
          mailbox == plc::Slot::send_mailbox ? "send" : "receive", count_of(size, "byte"),
          known->second),
      known->second < drivers::buffer_size
          ? "check the record, and the mailbox's place in DB1 and its length in plc.blocks"
          : "no telegram is longer");
}

}  // namespace si2emu::unit
