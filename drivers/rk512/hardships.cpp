#include "drivers/rk512/hardships.hpp"

#include "drivers/rk512/telegram.hpp"

namespace si2emu::drivers::rk512 {
namespace {

bool is_command(ByteView telegram) { return role_of(telegram) == Role::command; }
bool is_fetch(ByteView telegram) { return is_command(telegram) && telegram[2] == Header::fetch; }

Hardship on_command(std::string_view name, std::string description, Hardship::Kind kind,
                    ProtocolFault fault, FaultDetails details = {}) {
  Hardship hardship =
      hardships::mistake(name, std::move(description), kind, Side::pc, fault, std::move(details));
  hardship.suits = is_command;
  hardship.suited_telegram = "command";
  return hardship;
}

Hardship late_by(Duration delay) {
  return on_command("late-reaction", "the PLC reacts only after " + show_duration(delay),
                    Hardship::Kind::recoverable, ProtocolFault::late_reaction, {delay})
      .with_remedy("wait 5 s for a reaction, and longer below 1200 baud");
}

}  // namespace

std::vector<Hardship> own_hardships() {
  using enum ProtocolFault;
  using enum Hardship::Kind;
  Hardship dle =
      on_command("dle-reaction", "each byte that APP fetches is 10H", ambiguous, dle_reaction);
  dle.tells = Hardship::Tells::other_data;
  dle.suits = is_fetch;
  dle.suited_telegram = "FETCH";
  Hardship very_late = late_by(4s);  // The procedure allows 5 s.
  very_late.variant = "long";
  // This number is DLE, so it is doubled on the line.
  Hardship error =
      on_command("error-reaction", "the PLC refuses a job with the error 10H", ambiguous,
                 error_reaction, {.code = static_cast<Byte>(Error::bad_type)});
  error.tells = Hardship::Tells::a_refusal;
  return {error, late_by(1s), very_late, dle,
          on_command("no-reaction", "the PLC does not react to a command", fatal, no_reaction)};
}

}  // namespace si2emu::drivers::rk512
