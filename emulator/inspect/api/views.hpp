#pragma once

#include "emulator/inspect/api/inspector.hpp"

namespace si2emu::inspect {

/// A console command that is not a step. It gives text for people, or throws `InputError`.
struct View {
  struct Context {
    Inspector& inspector;
    bench::Unit& unit;
    std::span<const std::string> arguments;
  };

  std::string_view name;
  std::string_view arguments;
  std::string_view summary;
  std::string (*show)(const Context&);
};

std::span<const View> views();

}  // namespace si2emu::inspect
