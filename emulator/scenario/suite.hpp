#pragma once

#include "emulator/live/app_run.hpp"
#include "emulator/ports/interruption.hpp"
#include "emulator/scenario/files.hpp"

namespace si2emu::scenario {

/// The reason to skip the scenarios that an interruption has kept from running.
inline constexpr std::string_view skipped_by_interruption = "the run was interrupted";

/// Many scenarios, and how to run them.
struct Suite {
  std::vector<ScenarioFile> files;
  LoadOptions load;
  std::optional<AppOptions> app;  ///< Unset, they run in virtual time.
  std::size_t jobs = 1;
  std::string filter;  ///< Only those whose name or path has this in it, in any letter case.

  /// May change a document before it is read. Gives a reason to skip it, or nothing.
  std::function<std::string(bench::Node&)> adapt;
  /// Called once, before the first scenario starts.
  std::function<void()> on_begin;
  /// Called before each scenario starts. It needs `jobs` to be 1.
  std::function<void(const Scenario&, line::Trace&)> on_start;
  /// Called in the order of the files, and never twice at once.
  std::function<void(const Result&)> on_result;

  /// After one signal the running scenarios are wound up, and the rest skipped. After a second,
  /// APP is killed at once. Every file gets its result all the same.
  void run(const ports::Interruption& interruption) const;
};

}  // namespace si2emu::scenario
