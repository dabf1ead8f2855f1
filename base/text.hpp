#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace si2emu {

// These know ASCII alone, so that no locale changes what a file means.
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z'); }
constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

std::string to_upper(std::string_view text);
std::string to_lower(std::string_view text);
std::string without_spaces(std::string_view text);

// The views that these return point into `text`.
std::string_view trim(std::string_view text);
std::string_view trim_front(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
std::vector<std::string_view> split_words(std::string_view text);

std::string replace_all(std::string text, std::string_view from, std::string_view to);

/// Digits and nothing else. A number too large for the result gives its maximum, so that the
/// caller's range check refuses it.
std::optional<std::uint64_t> parse_unsigned(std::string_view digits, int base = 10);

/// `1 byte`, `2 bytes`
std::string count_of(std::size_t count, std::string_view noun);

template <typename Range>
std::string join(const Range& items, std::string_view separator) {
  std::string joined;
  bool first = true;
  for (const auto& item : items) {
    if (!first) joined += separator;
    joined += item;
    first = false;
  }
  return joined;
}

/// "did you mean 'X'?" if `word` looks like a slip for one of `choices`, or else their list.
std::string suggest(std::string_view word, std::span<const std::string_view> choices);

/// Makes users' text safe for terminals, JSON and XML: valid UTF-8, with control characters other
/// than line feed and tab written as `\x1B`.
std::string escape_controls(std::string_view text);

/// Escaped, in single quotes, and cut short if it is long: for naming input in a message.
std::string in_quotes(std::string_view text);

/// Terminal colours, or none.
struct Palette {
  bool enabled = false;

  std::string bold(std::string_view text) const { return paint("1", text); }
  std::string dim(std::string_view text) const { return paint("2", text); }
  std::string red(std::string_view text) const { return paint("1;31", text); }
  std::string green(std::string_view text) const { return paint("32", text); }
  std::string yellow(std::string_view text) const { return paint("33", text); }
  std::string paint(std::string_view code, std::string_view text) const;
};

}  // namespace si2emu
