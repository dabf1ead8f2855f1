#pragma once

#include "emulator/devices/kind.hpp"

namespace si2emu::devices::partner {

DeviceKind kind();

}  // namespace si2emu::devices::partner
