#pragma once

#include "emulator/cli/commands.hpp"
#include "emulator/live/app_options.hpp"
#include "emulator/ports/guests/guest.hpp"
#include "emulator/scenario/suite.hpp"

namespace si2emu::cli {

/// Applies the options that say what APP is and how it reaches the emulator. What it gives must
/// live for as long as APP may be started. Throws `InputError`.
std::unique_ptr<guests::Guest> set_up_app(scenario::Suite& suite, live::AppOptions& app,
                                          const SuiteOptions& options);

}  // namespace si2emu::cli
