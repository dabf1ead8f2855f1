#pragma once

#include "emulator/cli/commands.hpp"
#include "emulator/live/app_options.hpp"
#include "emulator/scenario/suite.hpp"

namespace si2emu::cli {

/// What `run` and `conform` share: applies the options, runs, reports, and gives the exit status.
/// `app` counts only if the options name one.
int run_suite(scenario::Suite suite, live::AppOptions app, const SuiteOptions& options);

}  // namespace si2emu::cli
