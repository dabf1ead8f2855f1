#pragma once

#include <optional>

#include "emulator/unit/condition.hpp"
#include "emulator/unit/origin.hpp"
#include "emulator/unit/stand_in/rk512_order.hpp"

namespace si2emu::unit {

// Station numbers on a bus. A job may name one that cannot exist, to see it refused.
inline constexpr Range sources{0, 31};
inline constexpr Range destinations{0, 255};

/// What the stand-in program does on a telegram, on a receive error, or periodically.
struct Rule {
  std::optional<Pattern> on;  ///< With `code`, and if unset, an entry without data.
  std::optional<Byte> from;
  std::optional<drivers::Code> code = drivers::ok;  ///< Unset, any error.
  std::optional<Duration> every;
  std::vector<Condition> conditions;

  std::vector<Assignment> writes;
  /// One for each time that it fires, and the last stays. An unset one is no message.
  std::vector<std::optional<Template>> messages;
  std::optional<Rk512Order> job;
  std::optional<Byte> to;
  std::optional<Role> role;
  Duration delay{};
  Span span;

  static Shape shape();
  /// Throws `InputError`.
  static Rule parse(const Node& node, const Vocabulary& vocabulary);
  bool matches(const plc::Delivery& delivery) const;
  bool is_allowed(plc::Plc& plc) const;
};

}  // namespace si2emu::unit
