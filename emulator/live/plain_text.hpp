#pragma once

#include <string>

namespace si2emu::live {

/// Takes out of a stream what only a terminal needs: escape sequences, and carriage returns.
class PlainText {
 public:
  std::string filter(std::string_view text);

 private:
  enum class State { text, behind_escape, in_sequence, in_title };

  State state_ = State::text;
  std::size_t number_ = 0;  // Of the sequence.
};

}  // namespace si2emu::live
