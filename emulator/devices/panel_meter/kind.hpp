#pragma once

#include "emulator/devices/kind.hpp"

namespace si2emu::devices::panel_meter {

DeviceKind kind();

}  // namespace si2emu::devices::panel_meter
