#pragma once

#include "emulator/unit/plc_setup.hpp"

namespace si2emu::unit {

Shape plc_shape();
/// Reads what stands under `plc:`, and the files that it names. Throws `InputError`.
PlcSetup read_plc(const Node& node, const RecordsPtr& records);

}  // namespace si2emu::unit
