#include "emulator/devices/kind.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/bench/setup.hpp"

namespace si2emu::devices {

void require_device(const steps::StepText& text, std::string_view name, std::string_view kind) {
  const auto& devices = text.scope.setup.devices;
  if (std::ranges::any_of(devices, [&](const auto& device) { return device->name() == name; }))
    return;
  text.argument.refuse(fmt::format("there is no {}", name),
                       fmt::format("add 'partner: {{device: {}}}' to the scenario", kind));
}

void arrange_on_main_line(bench::Setup& setup, Role role, const std::string& label) {
  bench::LineSetup& line = setup.lines[bench::main_line];
  if (role == Role::alone) {
    line.names.line = "PC";
    line.names.near = label;
    line.names.has_near_device = true;
  } else {
    line.names.far = label;
    line.starts_occupied = true;
  }
}

}  // namespace si2emu::devices
