#pragma once

#include <map>
#include <string>

#include "base/source.hpp"
#include "emulator/plc/blocks.hpp"

namespace si2emu::step5 {

/// The name in front of an actual parameter.
struct WrittenParameter {
  std::string name;
  Span span;
};

struct Block {
  using Flags = std::array<Byte, 4>;

  plc::BlockId id;
  Bytes body;
  /// Bytes 4-7 of its header: the programmer's flags, and the library number.
  Flags flags = usual_flags(id.type);
  std::map<std::size_t, std::string> labels;  ///< By the word of the body that they mark.
  Span span;

  // What its file has beside the words. The maps are by the word of the body, too.
  std::string file;
  std::map<std::size_t, std::string> titles;  ///< Of the segments.
  std::map<std::size_t, std::string> remarks;
  std::map<std::size_t, std::size_t> lines;  ///< Where the statements are, if the file is a text.
  std::map<std::size_t, std::vector<WrittenParameter>> calls;  ///< By the first parameter's word.

  static Flags usual_flags(plc::BlockType type) {
    return {static_cast<Byte>(type == plc::BlockType::fb ? 0x84 : 0x80)};
  }
  /// It is written for the processor and not in STEP 5, as the stubs of integrated blocks claim to
  /// be.
  bool is_native() const { return (flags[0] & 0x08) != 0; }
};

}  // namespace si2emu::step5
