#pragma once

#include <optional>
#include <string_view>

#include "base/bytes.hpp"

/// Bytes in a log, in any common spelling of hex.
namespace si2emu::logs {

/// Those with which the text begins. A length or an offset may stand in front, and a remark behind.
std::optional<Bytes> read_bytes(std::string_view text);
/// Nothing unless the text is all hex.
std::optional<Bytes> read_only_hex(std::string_view text);
/// Whether it is like `10 03 11`, to its end.
bool is_all_pairs(std::string_view text);

}  // namespace si2emu::logs
