#pragma once

#include "emulator/devices/kind.hpp"

namespace si2emu::devices {

/// Every kind of device. The first is the one at the PLC's cable when a scenario names none.
const std::vector<DeviceKind>& device_kinds();
/// Every kind of step: the general ones, and those of all devices.
const steps::StepKinds& step_kinds();

}  // namespace si2emu::devices
