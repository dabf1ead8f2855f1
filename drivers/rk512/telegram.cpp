#include "drivers/rk512/telegram.hpp"

#include <fmt/core.h>

namespace si2emu::drivers::rk512 {
namespace {

std::string_view meaning_of(Error error) {
  switch (error) {
    case Error::none: break;
    case Error::bad_address: return "the address, the flag or the CPU number is not allowed";
    case Error::bad_type: return "the first byte or the data type is wrong";
    case Error::bad_block: return "the data block is missing or too short";
    case Error::bad_command: return "the command letter is wrong";
    case Error::locked: return "the coordination flag is set";
    case Error::bad_length: return "the length is wrong";
    case Error::out_of_step: return "the telegram is out of step";
  }
  return "no error";
}

}  // namespace

std::string describe(Error error) {
  return fmt::format("{:02X}H ({})", static_cast<int>(error), meaning_of(error));
}

Header Header::read(ByteView telegram) {
  return {telegram[2],
          telegram[3],
          word_at(telegram, 4),
          word_at(telegram, 6),
          telegram[8],
          low_byte(telegram[9] & 0x0F),
          low_byte(telegram[9] >> 4)};
}

std::size_t Header::unit() const {
  if (type == 'E' || type == 'A' || type == 'M') return 1;
  return type == 'D' || type == 'X' || type == 'Z' || type == 'T' ? 2 : 0;
}

std::string Header::describe() const {
  const std::size_t first = names_block() ? low_byte(address) : address;
  const std::size_t count = names_block() ? (length * unit() + 1) / 2 : length;
  const std::string area =
      names_block() ? fmt::format("{}{}.DW", names_dx() ? "DX" : "DB", high_byte(address))
                    : fmt::format("{:c}{}", type, unit() == 1 ? "B" : "");
  return fmt::format("{} {}{}{}", is_fetch() ? "FETCH" : "SEND", area, first,
                     count > 1 ? fmt::format("-{}", first + count - 1) : "");
}

}  // namespace si2emu::drivers::rk512
