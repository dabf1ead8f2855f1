#pragma once

#include "emulator/cli/commands.hpp"
#include "emulator/scenario/scenario.hpp"

namespace si2emu::cli {

/// The scenario that the options of `serve` stand for. They are written into the file's document,
/// so that there is one way to set a PLC up. Throws `InputError`, also if an output would replace
/// an input.
scenario::Scenario scenario_to_serve(const ServeOptions& options);

}  // namespace si2emu::cli
