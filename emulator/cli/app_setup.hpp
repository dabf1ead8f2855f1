#pragma once

#include "emulator/cli/commands.hpp"
#include "emulator/live/app_options.hpp"
#include "emulator/scenario/suite.hpp"

namespace si2emu::cli {

/// Applies the options that say what APP is and how it reaches the emulator. Throws `InputError`.
void set_up_app(scenario::Suite& suite, live::AppOptions& app, const SuiteOptions& options);

}  // namespace si2emu::cli
