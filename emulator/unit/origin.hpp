#pragma once

#include <optional>

#include "emulator/notation/template.hpp"

namespace si2emu::unit {

/// What a telegram is in a dialogue. The first two are the PC's, and the others the PLC's.
enum class Role { request, one_way, answer, unasked };

/// The key with which a user says what one of the PLC's telegrams is.
Key role_key();
/// Nothing if the mapping does not have that key. Throws `InputError`.
std::optional<Role> parse_role(const Node& holder);

/// Why the PLC sends a telegram.
struct Origin {
  enum class Maker {
    step,
    step_behind_receive,
    reply,     ///< Of a rule, or an echo.
    timer,     ///< A rule with `every`.
    protocol,  ///< It says that a request gets this.
    program,   ///< STEP 5's, or whatever else has raised KBS bit 7.
  };

  Maker maker = Maker::program;
  std::optional<Role> stated;
  std::shared_ptr<const Template> recipe;  ///< Set if a step has put it together from parts.
};

}  // namespace si2emu::unit
