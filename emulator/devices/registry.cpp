#include "emulator/devices/registry.hpp"

#include "emulator/devices/c1510/kind.hpp"
#include "emulator/devices/cp040/kind.hpp"
#include "emulator/devices/l1_controller/kind.hpp"
#include "emulator/devices/panel_meter/kind.hpp"
#include "emulator/devices/partner/kind.hpp"
#include "emulator/devices/printer/kind.hpp"

namespace si2emu::devices {

const std::vector<DeviceKind>& device_kinds() {
  static const std::vector<DeviceKind> kinds{
      partner::kind(),     printer::kind(), l1_controller::kind(),
      panel_meter::kind(), cp040::kind(),   c1510::kind(),
  };
  return kinds;
}

const steps::StepKinds& step_kinds() {
  static const steps::StepKinds kinds = [] {
    steps::StepKinds all = steps::general_steps();
    for (const DeviceKind& device : device_kinds())
      all.insert(all.end(), device.steps.begin(), device.steps.end());
    return all;
  }();
  return kinds;
}

}  // namespace si2emu::devices
