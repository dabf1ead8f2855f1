#pragma once

#include "emulator/devices/kind.hpp"

namespace si2emu::devices::l1_controller {

DeviceKind kind();

}  // namespace si2emu::devices::l1_controller
