#pragma once

#include "emulator/live/app_options.hpp"
#include "emulator/ports/interruption.hpp"
#include "emulator/scenario/suite.hpp"

namespace si2emu::live {

/// Runs the scenarios in real time, each with an APP of its own. After one signal the running ones
/// are wound up. After a second, APP is killed at once.
void run_with_app(const scenario::Suite& suite, const AppOptions& app,
                  const ports::Interruption& interruption);

}  // namespace si2emu::live
