#pragma once

#include <string>

#include "base/bytes.hpp"

namespace si2emu::devices::printer {

/// What a printer makes of its characters: plain UTF-8 text, without escape sequences.
///
/// CR, LF and CR LF each end a line, so the paper is the same whether or not the PLC suppresses LF.
/// FF stays in the text. Other control characters print nothing.
class Paper {
 public:
  /// Beyond this the older half is torn off.
  static constexpr std::size_t max_size = 1 << 20;

  /// Gives the text that this character adds.
  std::string print(Byte character);
  const std::string& text() const { return text_; }

 private:
  enum class Escape { none, begun, control_sequence };

  bool swallows(Byte character);

  std::string text_;
  Escape escape_ = Escape::none;
  bool after_cr_ = false;
};

}  // namespace si2emu::devices::printer
