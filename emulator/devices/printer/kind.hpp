#pragma once

#include "emulator/devices/kind.hpp"

namespace si2emu::devices::printer {

DeviceKind kind();

}  // namespace si2emu::devices::printer
