#pragma once

#include <array>
#include <string>
#include <variant>

#include "drivers/line_format.hpp"

namespace si2emu::drivers::ascii {

enum class Framing { length, one_end_character, two_end_characters };

struct PageSettings {
  int lines = 72;
  int left_margin = 10;
  bool number_on_top = false;
  std::array<std::string, 2> headers;
  std::array<std::string, 2> footers;
};

struct Settings {
  int mode = 1;
  LineFormat line;
  Duration char_timeout = 100ms;
  Word length_or_end = 64;  ///< ML, or the two characters of ME.

  // For the printer modes.
  Duration wait_after_cr{};
  Duration wait_after_lf{};
  Duration wait_after_ff{};
  bool suppress_lf = true;
  PageSettings page;

  /// From the parameter set or, if that has no place, the mode's presets. If a word is out of
  /// range, it gives that word's number.
  static std::variant<Settings, std::size_t> read(int mode, ByteView parameter_set);

  // Table 4.3.
  Framing framing() const;
  /// XON, XOFF and RUB OUT are not data.
  bool interprets() const { return mode >= 4; }
  bool prints() const { return mode == 6 || mode == 7; }
  /// The characters that end a telegram; none if its length does.
  Bytes end_characters() const;
};

}  // namespace si2emu::drivers::ascii
