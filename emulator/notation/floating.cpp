#include "emulator/notation/floating.hpp"

#include <charconv>
#include <cmath>

#include <fmt/core.h>

namespace si2emu {
namespace {

constexpr int fraction_bits = 23;
constexpr int most_digits = 9;

}  // namespace

std::optional<Bytes> encode_kg(double value) {
  if (!std::isfinite(value)) return std::nullopt;
  int exponent = 0;
  long mantissa = std::lround(std::ldexp(std::frexp(value, &exponent), fraction_bits));
  // Rounding may have carried into the sign bit.
  if (std::abs(mantissa) == 1L << fraction_bits) {
    mantissa /= 2;
    ++exponent;
  }
  if (exponent < -128 || exponent > 127) return std::nullopt;
  return Bytes{low_byte(exponent), low_byte(mantissa >> 16), high_byte(mantissa),
               low_byte(mantissa)};
}

double decode_kg(ByteView bytes) {
  const int mantissa = static_cast<std::int8_t>(bytes[1]) * 0x10000 + word_at(bytes, 2);
  return std::ldexp(mantissa, static_cast<std::int8_t>(bytes[0]) - fraction_bits);
}

std::string show_kg(double value) {
  const std::optional<Bytes> wanted = encode_kg(value);
  double rounded = value;
  for (int digits = 1; digits <= most_digits; ++digits) {
    const std::string text = fmt::format("{:.{}e}", value, digits - 1);
    std::from_chars(text.data(), text.data() + text.size(), rounded);
    if (wanted && encode_kg(rounded) == wanted) break;
  }
  return fmt::format("{}", rounded);
}

}  // namespace si2emu
