#pragma once

#include "emulator/devices/kind.hpp"

namespace si2emu::devices::c1510 {

DeviceKind kind();

}  // namespace si2emu::devices::c1510
