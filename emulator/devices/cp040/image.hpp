#pragma once

#include <optional>

#include "base/bytes.hpp"

namespace si2emu::devices::cp040 {

/// Byte 0 of the process image carries two handshakes. Each side commands in its own low nibble,
/// and acknowledges by copying the other's command into its own high one.
namespace nibble {
inline constexpr Byte middle_fragments = 8;  ///< They are numbered from 0, modulo this.
inline constexpr Byte idle = 0x8;
inline constexpr Byte first = 0x9;
inline constexpr Byte last = 0xA;  ///< Or the only one.
inline constexpr Byte reset = 0xB;
inline constexpr Byte reset_done = 0xC;
inline constexpr Byte bad_length = 0xD;
inline constexpr Byte no_answer = 0xE;

/// That of the middle fragment which comes behind this one.
constexpr Byte after(Byte fragment) {
  return fragment == first ? 0 : (fragment + 1) % middle_fragments;
}
}  // namespace nibble

namespace retval {
inline constexpr Word bad_length = 0x0517;
inline constexpr Word no_buffer = 0x080A;
inline constexpr Word damaged = 0x080C;
}  // namespace retval

/// One direction of the process image.
struct Image {
  explicit Image(std::size_t size) : bytes(size) { bytes[0] = 0x88; }

  Byte command() const { return bytes[0] & 0x0F; }
  Byte acknowledgement() const { return bytes[0] >> 4; }
  void set_command(Byte value) { bytes[0] = low_byte((bytes[0] & 0xF0) | value); }
  void set_acknowledgement(Byte value) { bytes[0] = low_byte(value << 4 | command()); }
  ByteView payload() const { return ByteView(bytes).subspan(1); }

  /// Moves as much of `rest` into the image as fits, under the command that is due for it.
  void put_fragment(Bytes& rest, bool is_first);

  Bytes bytes;
};

/// What the module hands its host.
struct Received {
  Bytes data;
  Word retval = 0;
  std::optional<Word> offset;  ///< Of the data in a Modbus slave's area.

  /// The info byte, the length, the offset, RetVal and the data.
  Bytes encode() const;
  /// How many bytes that is, from its first three.
  static std::size_t encoded_size(ByteView start);
  static Received decode(ByteView encoded);
  std::string describe(const std::string& shown_data) const;
};

}  // namespace si2emu::devices::cp040
