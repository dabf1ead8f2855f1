#pragma once

#include <cstdint>

namespace si2emu {

constexpr std::uint32_t to_bcd(std::uint32_t value) {
  return value == 0 ? 0 : to_bcd(value / 10) << 4 | value % 10;
}

/// A digit above 9 counts with its value.
constexpr std::uint32_t from_bcd(std::uint32_t bcd) {
  return bcd == 0 ? 0 : from_bcd(bcd >> 4) * 10 + (bcd & 0xF);
}

}  // namespace si2emu
