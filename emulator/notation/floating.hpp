#pragma once

#include <optional>

#include "base/bytes.hpp"

/// KG, Siemens' floating point: a signed exponent byte e, and a signed m of 24 bits, which mean
/// m * 2^(e-23).
namespace si2emu {

/// The nearest. Nothing if it is too large, or so small that it would become zero.
std::optional<Bytes> encode_kg(double value);
double decode_kg(ByteView bytes);
/// With as few digits as give the same KG again.
std::string show_kg(double value);

}  // namespace si2emu
