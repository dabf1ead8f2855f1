#pragma once

#include <array>
#include <functional>

#include "base/bytes.hpp"

namespace si2emu::devices::c1510 {

/// Offsets in the dual-port RAM.
namespace at {
inline constexpr std::size_t end_of_data = 0xC00;
inline constexpr std::size_t host_flags = 0xC00;
inline constexpr std::size_t request = 0xC01;
inline constexpr std::size_t card_flags = 0xD00;
inline constexpr std::size_t answer = 0xD01;
inline constexpr std::size_t control = 0xFF9;
inline constexpr std::size_t errors = 0xFFA;
inline constexpr std::size_t interrupts_in = 0xFFC;
inline constexpr std::size_t ready_mask = 0xFFD;
inline constexpr std::size_t interrupts_out = 0xFFE;
inline constexpr std::size_t request_mask = 0xFFF;
}  // namespace at

namespace flag {
inline constexpr Byte valid = 0x80;         ///< This channel has data.
inline constexpr Byte acknowledged = 0x40;  ///< The other channel's data has been taken.
}  // namespace flag

inline constexpr std::size_t ram_size = 0x1000;

class Ram {
 public:
  Byte operator[](std::size_t offset) const { return bytes_[offset]; }
  ByteView bytes() const { return bytes_; }
  /// What a channel holds: a length that counts itself, a function, and its arguments.
  Bytes message_at(std::size_t offset) const {
    return to_bytes(bytes().subspan(offset, std::max<std::size_t>(bytes_[offset], 2)));
  }

  void store(std::size_t offset, Byte value) {
    bytes_[offset] = value;
    if (on_store) on_store(offset, value);
  }
  /// For a store that the other side of the RAM has made, and so need not hear of.
  void take_over(std::size_t offset, Byte value) { bytes_[offset] = value; }

  std::function<void(std::size_t, Byte)> on_store;

 private:
  std::array<Byte, ram_size> bytes_{};
};

}  // namespace si2emu::devices::c1510
