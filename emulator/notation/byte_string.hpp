#pragma once

#include "emulator/notation/record.hpp"

namespace si2emu {

inline constexpr std::size_t max_byte_string = 1 << 16;
inline constexpr std::size_t max_generated_bytes = 64 << 20;

/// `02 41 DLE ETX`, `{text: ...}`, `{hex: ...}`, `{repeat: N, of: ...}`, `{counting: N}`,
/// `{KG: 12.5}`, one of the records, or a list of these. Throws `InputError`.
Bytes parse_bytes(const Node& node, const Records& records = *no_records());
/// A scalar, in ISO 8859-1.
Bytes parse_text(const Node& node);

namespace shape {
/// It is used in so many places that it only refers to `bytes_in_full`, which the schema must have
/// once.
Shape bytes();
Shape bytes_in_full();
}  // namespace shape

/// A few characters with `repeat`, `counting` or a record can stand for many bytes. Throws
/// `InputError` if all those below this node come to more than `max_generated_bytes`.
void limit_generated_bytes(const Node& node, const Records& records);

/// One word of the first form, which stands in `node`.
Byte parse_byte_word(std::string_view word, const Node& node);

/// The most readable node that `parse_bytes` turns back into these bytes.
Node spell_bytes(ByteView bytes, const Records& records = *no_records());

}  // namespace si2emu
