#pragma once

#include "emulator/bench/setup.hpp"

namespace si2emu::scenario {

/// Reads what stands under `plc:`, and the files that it names. Throws `InputError`.
bench::PlcSetup read_plc(const bench::Node& node);

}  // namespace si2emu::scenario
