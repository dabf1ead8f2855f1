#pragma once

#include "base/time.hpp"
#include "drivers/driver.hpp"
#include "emulator/notation/shape.hpp"

/// The scalars of the step language. Each function throws `InputError`.
namespace si2emu {

inline constexpr Duration max_duration = 1000h;

/// Decimal (also with leading zeros), `0x15` or `15H`.
std::uint64_t parse_number(const Node& node, std::uint64_t min, std::uint64_t max);
inline std::uint64_t parse_number(const Node& node, Range range) {
  return parse_number(node, range.min, range.max);
}
/// The same, perhaps with a minus sign.
std::int64_t parse_signed(const Node& node, std::int64_t min, std::int64_t max);
/// `ok`, `0x15` or `15H`.
drivers::Code parse_code(const Node& node);
/// The same, or nothing for `any`.
std::optional<drivers::Code> parse_code_or_any(const Node& node);
/// `220ms`, or a sum of multiples such as `1.5 * 2s + 100ms`.
Duration parse_duration(const Node& node);
bool parse_flag(const Node& node);

namespace shape {
Shape code();
Shape code_or_any();
Shape duration();
Shape flag();
}  // namespace shape

// How the parsers read them back.
Node spell_code(drivers::Code code);
std::string spell_duration(Duration duration);

}  // namespace si2emu
