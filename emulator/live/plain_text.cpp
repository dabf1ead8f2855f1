#include "emulator/live/plain_text.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace si2emu::live {

std::string PlainText::filter(std::string_view text) {
  constexpr std::size_t widest_line = 1000;
  std::string plain;
  for (const char c : text) {
    if (c == '\x1B') {
      state_ = State::behind_escape;
      number_ = 0;
    } else if (state_ == State::behind_escape) {
      state_ = c == '[' || c == '(' ? State::in_sequence : c == ']' ? State::in_title : State::text;
    } else if (state_ == State::in_sequence) {
      if (is_digit(c)) number_ = std::min<std::size_t>(number_ * 10 + (c - '0'), widest_line);
      // Wine's console moves the cursor to the right in place of printing blanks.
      if (c == 'C') plain.append(std::max<std::size_t>(number_, 1), ' ');
      if (c >= '@') state_ = State::text;
    } else if (state_ == State::in_title) {
      if (c == '\a' || c == '\n') state_ = State::text;
    } else if (c != '\r') {
      plain += c;
    }
  }
  return plain;
}

}  // namespace si2emu::live
