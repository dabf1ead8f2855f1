#include "drivers/rk512/telegram.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/text.hpp"

namespace si2emu::drivers::rk512 {
namespace {

std::string_view meaning_of(Error error) {
  switch (error) {
    case Error::none: return "no error";
    case Error::cpu_stopped: return "the CP cannot reach its CPU, or that is in STOP";
    case Error::bad_job: return "this kind of job is not allowed";
    case Error::not_ready: return "the CP is in STOP, or has not been started";
    case Error::bad_address: return "the address, the flag or the CPU number is not allowed";
    case Error::bad_type: return "the first byte or the data type is wrong";
    case Error::bad_block: return "the data block is missing or too short";
    case Error::bad_command: return "the command letter is wrong";
    case Error::locked: return "the coordination flag is set";
    case Error::bad_length: return "the length is wrong";
    case Error::out_of_step: return "the telegram is out of step";
  }
  return "an unknown error";
}

bool is_one_of(std::string_view letters, Byte type) {
  return letters.find(static_cast<char>(type)) != std::string_view::npos;
}

std::string area_name(const Header& header) {
  if (header.names_block())
    return fmt::format("{}{}.DW", header.names_dx() ? "DX" : "DB", high_byte(header.address));
  if (header.type == 'B') return "BS";
  if (header.type == 'S') return "address ";
  return fmt::format("{:c}{}", header.type, header.unit() == 1 ? "B" : "");
}

}  // namespace

std::string describe(Error error) {
  return fmt::format("{:02X}H ({})", static_cast<int>(error), meaning_of(error));
}

Duration reaction_time(int baud) {
  if (baud >= 1200) return 5s;
  if (baud >= 600) return 7s;
  if (baud >= 300) return 10s;
  return baud >= 150 ? 15s : 20s;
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

Bytes Header::write() const {
  Bytes bytes{first_part, 0, command, type};
  append_word(bytes, address);
  append_word(bytes, length);
  bytes.push_back(flag_byte);
  bytes.push_back(low_byte(cpu << 4 | flag_bit));
  return bytes;
}

bool Header::is_served() const { return is_one_of("DXEAMZT", type); }

std::size_t Header::unit() const {
  if (is_one_of("EAMPQ", type)) return 1;
  return is_one_of("DXZTBS", type) ? 2 : 0;
}

std::string Header::describe() const {
  const std::size_t first = names_block() ? low_byte(address) : address;
  const std::size_t count = names_block() ? (size() + 1) / 2 : length;
  return fmt::format("{} {}{}{}", is_fetch() ? "FETCH" : "SEND", area_name(*this), first,
                     count > 1 ? fmt::format("-{}", first + count - 1) : "");
}

Role role_of(ByteView telegram) {
  if (telegram.size() < short_header_size || telegram[1] != 0) return Role::unknown;
  if (telegram[0] != first_part && telegram[0] != further_part) return Role::unknown;
  if (telegram[2] == 0) return Role::reaction;
  const Header start{telegram[2], telegram[3]};
  if (!start.has_known_command() || !is_letter(static_cast<char>(start.type))) return Role::unknown;
  if (telegram[0] == further_part) return Role::continuation;
  return telegram.size() >= header_size ? Role::command : Role::unknown;
}

std::string describe(ByteView telegram) {
  switch (role_of(telegram)) {
    case Role::command: return Header::read(telegram).describe();
    case Role::continuation:
      return telegram[2] == Header::fetch ? "FETCH, continued" : "SEND, continued";
    case Role::reaction:
      return telegram[3] == 0 ? "reaction" : "refused with " + describe(Error{telegram[3]});
    case Role::unknown: break;
  }
  return "";
}

std::string find_flaw(ByteView reaction, const Header& job, std::size_t done) {
  const Byte first = done == 0 ? first_part : further_part;
  if (reaction[0] != first)
    return fmt::format("begins with {:02X}H, not {:02X}H", reaction[0], first);
  const bool has_data = job.is_fetch() && reaction[3] == 0;
  const std::size_t wanted = has_data ? std::min(max_data, job.size() - done) : 0;
  const std::size_t size = reaction.size() - short_header_size;
  if (size == wanted) return "";
  return fmt::format("has {} of data, not {}", count_of(size, "byte"), wanted);
}

}  // namespace si2emu::drivers::rk512
