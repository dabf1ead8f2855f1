#include "emulator/devices/cp040/diagnostics.hpp"

namespace si2emu::devices::cp040 {

void Diagnostics::set(const Causes& causes, Duration since_power_on) {
  if (causes == causes_) return;
  causes_ = causes;
  last_event_ = since_power_on;
  if (has_interrupt_) ++interrupts_;
}

Diagnostics::Record Diagnostics::record() const {
  const auto bit = [](bool is_set, int number) { return is_set ? 1U << number : 0U; };
  Record record{0x00, 0x1C, 0x00, 0x00, 0x60, 0x08, 0x01};
  record[0] = low_byte(bit(causes_ != Causes{}, 0) | bit(causes_.internal_fault, 1) |
                       bit(causes_.wire_break, 2) | bit(causes_.no_supply, 4) |
                       bit(causes_.bad_parameters, 7));
  record[3] = low_byte(bit(causes_.internal_fault, 4));
  record[7] = low_byte(bit(causes_.wire_break, 0));
  record[8] = low_byte(bit(causes_.wire_break, 4));
  const auto microseconds = static_cast<std::size_t>(last_event_ / 1us);
  for (std::size_t i = 0; i < 4; ++i) record[16 + i] = low_byte(microseconds >> (24 - 8 * i));
  return record;
}

}  // namespace si2emu::devices::cp040
