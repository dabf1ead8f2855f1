#pragma once

#include "emulator/inspect/api/inspector.hpp"

namespace si2emu::inspect {

/// A console command that is not a step. It gives text for people, or throws `InputError`.
struct View {
  struct Context {
    Inspector& inspector;
    const std::string& plc;  ///< Its name, or empty.
    std::span<const std::string> arguments;

    unit::Unit& unit() const { return inspector.unit(plc); }
  };

  std::string_view name;
  std::string_view arguments;
  std::string_view summary;
  std::string (*show)(const Context&);
};

std::span<const View> views();
/// Each device's name and settings.
std::string describe_devices(bench::Bench& bench);

}  // namespace si2emu::inspect
