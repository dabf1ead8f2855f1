#include "emulator/notation/values.hpp"

#include <charconv>
#include <cmath>
#include <limits>

#include <fmt/core.h>

namespace si2emu {
namespace {

constexpr std::pair<std::string_view, Duration> units[] = {
    {"h", 1h}, {"min", 1min}, {"s", 1s}, {"ms", 1ms}, {"us", 1us}, {"µs", 1us}, {"ns", 1ns}};

constexpr Choice<bool> flags[] = {{"true", true}, {"false", false}, {"yes", true},
                                  {"no", false},  {"on", true},     {"off", false}};

std::optional<std::uint64_t> parse_hex_number(std::string_view text) {
  const std::string lower = to_lower(text);
  if (lower.starts_with("0x")) return parse_unsigned(lower.substr(2), 16);
  if (lower.ends_with('h')) return parse_unsigned(lower.substr(0, lower.size() - 1), 16);
  return std::nullopt;
}

// Removes a number without sign or exponent from the front.
std::optional<double> take_decimal(std::string_view& text) {
  double value = 0;
  if (text.empty() || !is_digit(text.front())) return std::nullopt;
  const auto [end, error] =
      std::from_chars(text.data(), text.data() + text.size(), value, std::chars_format::fixed);
  text.remove_prefix(end - text.data());
  return error == std::errc() ? std::optional(value) : std::nullopt;
}

// `220ms` or `2*220ms`, in nanoseconds.
std::optional<double> parse_term(std::string_view term) {
  std::optional<double> value = take_decimal(term);
  if (value && term.starts_with('*')) {
    term.remove_prefix(1);
    const std::optional<double> second = take_decimal(term);
    value = second ? std::optional(*value * *second) : std::nullopt;
  }
  for (const auto& [name, length] : units) {
    if (value && term == name) return *value * static_cast<double>(length.count());
  }
  return std::nullopt;
}

}  // namespace

std::uint64_t parse_number(const Node& node, std::uint64_t min, std::uint64_t max) {
  const std::string_view text = trim(node.as_scalar("a number"));
  std::optional<std::uint64_t> value = parse_unsigned(text);
  if (!value) value = parse_hex_number(text);
  if (!value && !text.starts_with('-')) {
    node.refuse(in_quotes(text) + " is not a number", "write it like 21, 0x15 or 15H");
  }
  if (!value || *value < min || *value > max) {
    node.refuse(in_quotes(text) + " is out of range",
                fmt::format("write a number from {} to {}", min, max));
  }
  return *value;
}

std::int64_t parse_signed(const Node& node, std::int64_t min, std::int64_t max) {
  const std::string_view text = trim(node.as_scalar("a number"));
  const bool is_negative = text.starts_with('-');
  const auto size = static_cast<std::int64_t>(parse_number(
      Node::scalar(std::string(text.substr(is_negative || text.starts_with('+') ? 1 : 0)),
                   node.span),
      0, std::numeric_limits<std::int64_t>::max()));
  const std::int64_t value = is_negative ? -size : size;
  if (value < min || value > max) {
    node.refuse(in_quotes(text) + " is out of range",
                fmt::format("write a number from {} to {}", min, max));
  }
  return value;
}

drivers::Code parse_code(const Node& node) {
  const std::string_view text = trim(node.as_scalar("ok or a code"));
  if (node.is("ok")) return drivers::ok;
  const std::optional<std::uint64_t> value = parse_hex_number(text);
  if (!value && text.size() <= 2 && parse_unsigned(text, 16)) {
    const std::optional<std::uint64_t> decimal = parse_unsigned(text);
    node.refuse(fmt::format("the code {} could be read as decimal or as hex", text),
                fmt::format("the manual's codes are hex: write 0x{0} or {0}H, or ok", text) +
                    (decimal > 9U ? fmt::format("; decimal {0} is 0x{0:02X}", *decimal) : ""));
  }
  if (!value || *value > 0x7F) {
    node.refuse(in_quotes(text) + " is not a code", "write ok, or 0x01 to 0x7F");
  }
  return static_cast<drivers::Code>(*value);
}

std::optional<drivers::Code> parse_code_or_any(const Node& node) {
  return node.is("any") ? std::nullopt : std::optional(parse_code(node));
}

Duration parse_duration(const Node& node) {
  const std::string text = to_lower(without_spaces(node.as_scalar("a duration")));
  double total = 0;
  for (const std::string_view term : split(text, '+')) {
    const std::optional<double> nanoseconds = parse_term(term);
    if (!nanoseconds) {
      node.refuse(
          in_quotes(node.text) + (parse_unsigned(text) ? " has no unit" : " is not a duration"),
          "write it like 500us, 220ms, 2s, 5min or 1h");
    }
    total += *nanoseconds;
  }
  if (!(total <= static_cast<double>(max_duration.count()))) {
    node.refuse(in_quotes(node.text) + " is longer than the limit of " +
                spell_duration(max_duration));
  }
  return Duration(std::llround(total));
}

bool parse_flag(const Node& node) { return parse_choice(node, "true or false", flags); }

Shape shape::code() {
  return named("code",
               pattern("^([oO][kK]|0[xX]0*[0-7]?[0-9a-fA-F]|0*[0-7]?[0-9a-fA-F][hH])$", {0, 0x7F}));
}

Shape shape::code_or_any() { return either({code(), words({"any"})}); }

Shape shape::duration() { return named("duration", pattern("^[0-9][0-9.*+ a-zA-Zµ]*[sShHnN]$")); }

Shape shape::flag() {
  return {.kind = Shape::Kind::flag, .name = "flag", .words = words_of(flags)};
}

Node spell_code(drivers::Code code) {
  return Node::scalar(code == drivers::ok ? "ok" : fmt::format("0x{:02X}", code));
}

std::string spell_duration(Duration duration) {
  for (const auto& [name, length] : units) {
    if (duration >= length && duration % length == 0s) {
      return fmt::format("{}{}", duration / length, name);
    }
  }
  return "0s";
}

}  // namespace si2emu
