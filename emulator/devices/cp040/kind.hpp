#pragma once

#include "emulator/devices/kind.hpp"

namespace si2emu::devices::cp040 {

DeviceKind kind();

}  // namespace si2emu::devices::cp040
