#pragma once

#include <algorithm>

#include "base/text.hpp"

/// For reading a line of a log from its front. What a function takes is removed from the text.
namespace si2emu::logs {

using Text = std::string_view;

/// What may stand around a field.
inline constexpr Text padding = " \t,;|\"'";

inline bool is_one_of(char c, Text characters) { return characters.find(c) != Text::npos; }
inline bool is_alphanumeric(char c) { return is_letter(c) || is_digit(c); }

/// -1 if it is no hex digit.
inline int hex_value(char c) {
  if (is_digit(c)) return c - '0';
  const char lower = static_cast<char>(c | 0x20);
  return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

template <typename Test>
Text take_while(Text& text, const Test& test) {
  const Text taken = text.substr(0, std::ranges::find_if_not(text, test) - text.begin());
  text.remove_prefix(taken.size());
  return taken;
}

inline Text skip(Text& text, Text characters) {
  return take_while(text, [&](char c) { return is_one_of(c, characters); });
}

inline bool take(Text& text, Text prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

}  // namespace si2emu::logs
