#include "drivers/rk512/hardships.hpp"

#include "drivers/rk512/telegram.hpp"

namespace si2emu::drivers::rk512 {
namespace {

bool is_command(ByteView telegram) { return role_of(telegram) == Role::command; }
bool is_fetch(ByteView telegram) { return is_command(telegram) && telegram[2] == Header::fetch; }

Hardship on_command(std::string_view name, std::string description, ProtocolFault fault,
                    Hardship::Kind kind = Hardship::Kind::ambiguous) {
  Hardship hardship = hardships::mistake(name, std::move(description), kind, Side::pc, fault);
  hardship.suits = is_command;
  hardship.suited_telegram = "command";
  return hardship;
}

}  // namespace

std::vector<Hardship> own_hardships() {
  using enum ProtocolFault;
  // This number is DLE, so it is doubled on the line.
  Hardship error =
      on_command("error-reaction", "the PLC refuses a job with the error 10H", error_reaction);
  error.code = static_cast<Byte>(Error::bad_type);
  Hardship late = on_command("late-reaction", "the PLC reacts only after 1 s", late_reaction);
  late.duration = 1s;
  Hardship dle = on_command("dle-reaction", "each byte that APP fetches is 10H", dle_reaction);
  dle.suits = is_fetch;
  dle.suited_telegram = "FETCH";
  return {error, late, dle,
          on_command("no-reaction", "the PLC does not react to a command", no_reaction,
                     Hardship::Kind::fatal)};
}

}  // namespace si2emu::drivers::rk512
