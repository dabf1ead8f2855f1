#pragma once

#include "base/bytes.hpp"
#include "emulator/notation/node.hpp"

namespace si2emu {

inline bool is_hex(std::string_view text) { return parse_unsigned(text, 16).has_value(); }

/// Hex in any common spelling, or a dump from xxd, hexdump -C or Wireshark. Throws `InputError`.
Bytes parse_hex_text(const Node& node);

}  // namespace si2emu
