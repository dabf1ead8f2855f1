#pragma once

#include "emulator/devices/cp040/parameters.hpp"
#include "emulator/notation/shape.hpp"

/// A scenario's keys for the module. Like a configuration tool, they only make the record.
namespace si2emu::devices::cp040 {

struct Configuration {
  Record record{};
  std::size_t image_size = 60;
  bool has_diagnostic_interrupt = false;
};

Keys configuration_keys();
/// Throws `InputError`.
Configuration read_configuration(const Node& node);

}  // namespace si2emu::devices::cp040
