#pragma once

#include "emulator/cli/commands.hpp"
#include "emulator/live/app_options.hpp"
#include "emulator/scenario/suite.hpp"

/// The options that `run` and `stress` share. All throw `InputError`.
namespace si2emu::cli {

/// With `--set`, `--seed` and `--strict` applied. `options` must outlive the suite.
scenario::Suite suite_for(const RunOptions& options, std::vector<scenario::ScenarioFile> files);
live::AppOptions app_options_for(const RunOptions& options);
/// Whether any of them has the key `app`.
bool names_an_app(std::span<const scenario::ScenarioFile> files);
void keep_shard(scenario::Suite& suite, const std::string& shard);

}  // namespace si2emu::cli
