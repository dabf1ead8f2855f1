#pragma once

#include "drivers/link.hpp"
#include "emulator/bench/device.hpp"
#include "emulator/steps/step.hpp"

namespace si2emu::devices {

using DeviceSetupPtr = std::shared_ptr<const bench::DeviceSetup>;

enum class Role {
  partner,  ///< `partner:`, on the PLC's cable.
  alone,    ///< `device:`, in place of the PLC.
};

/// All that the rest of the program knows of a kind of device.
struct DeviceKind {
  std::string_view name;
  std::string_view description;  ///< For a sentence, such as `the printer`.
  Keys keys;
  /// `settings` has only those keys, and may have none. Throws `InputError`.
  DeviceSetupPtr (*read)(const Node& settings, Role role);
  steps::StepKinds steps;
  bool works_alone = false;
  /// It plays the part of the user's program, and so is left out when that is there.
  bool stands_in_for_app = false;
  /// It takes any number of PLCs, and wires them itself.
  bool takes_several_plcs = false;
  /// With its usual settings, for reading a log. Empty if PCs do not talk to it.
  drivers::MonitorMaker monitor;
};

/// For the parser of a device's step. Throws `InputError` unless the scenario has a device of that
/// name.
void require_device(const steps::StepText& text, std::string_view name, std::string_view kind);

/// For a device with one serial interface: names its end of the main line.
void arrange_on_main_line(bench::Setup& setup, Role role, const std::string& label);

}  // namespace si2emu::devices
