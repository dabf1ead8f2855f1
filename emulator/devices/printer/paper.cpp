#include "emulator/devices/printer/paper.hpp"

#include "base/encoding.hpp"

namespace si2emu::devices::printer {

// ESC and one character, or ESC [ and parameters up to a final character, as in ECMA-48.
bool Paper::swallows(Byte character) {
  if (character < ' ') {
    escape_ = character == control::esc ? Escape::begun : Escape::none;
    return character == control::esc;
  }
  if (escape_ == Escape::none) return false;
  if (escape_ == Escape::begun && character == '[') {
    escape_ = Escape::control_sequence;
  } else if (character >= (escape_ == Escape::begun ? '0' : '@')) {
    escape_ = Escape::none;
  }
  return true;
}

std::string Paper::print(Byte character) {
  if (swallows(character)) return "";
  std::string piece;
  if (character == control::cr || character == control::lf) {
    piece = after_cr_ && character == control::lf ? "" : "\n";
  } else if (character == control::ff || character == '\t' || character >= 0xA0 ||
             (character >= ' ' && character < control::rub_out)) {
    append_utf8(piece, character);
  } else {
    return "";
  }
  after_cr_ = character == control::cr;
  text_ += piece;
  if (text_.size() > max_size) text_.erase(0, max_size / 2);
  return piece;
}

}  // namespace si2emu::devices::printer
