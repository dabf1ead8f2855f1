#pragma once

#include "emulator/bench/device.hpp"
#include "emulator/devices/c1510/ring.hpp"

/// The ring as values that users can address by name.
namespace si2emu::devices::c1510 {

std::vector<bench::ValueInfo> ring_values(std::size_t modules);
// `value` is a place in that list.
std::int64_t read_value(const Ring& ring, std::size_t value);
/// Throws `Failure`.
void write_value(Ring& ring, std::size_t value, Byte number);

}  // namespace si2emu::devices::c1510
