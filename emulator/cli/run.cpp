#include <algorithm>
#include <thread>

#include <fmt/core.h>

#include "emulator/cli/run_options.hpp"
#include "emulator/cli/session.hpp"
#include "emulator/stress/examiners.hpp"

namespace si2emu::cli {
namespace {

void refuse_options_for_app(const RunOptions& options,
                            std::span<const scenario::ScenarioFile> files) {
  const SuiteOptions& suite = options.suite;
  const std::pair<std::string_view, bool> given[] = {
      {"--port", !suite.port.empty()},
      {"--si1", !suite.si1.empty()},
      {"--delivery", !suite.delivery.empty()},
      {"--timeout", !options.timeout.empty()},
      {"--open-timeout", !suite.open_timeout.empty()},
      {"--stop-app", options.stop_app},
      {"--keep", !suite.keep.empty()},
      {"--shim", suite.shim},
      {"--wine", suite.wine},
      {"--dosbox", suite.dosbox},
  };
  for (const auto& [name, is_given] : given) {
    if (!is_given) continue;
    if (names_an_app(files)) return;
    throw InputError(fmt::format("{} is for a run against a program", name),
                     "add '-- APP ARGS...' to the command");
  }
}

}  // namespace

int run(const RunOptions& options) {
  scenario::Suite suite = suite_for(options, scenario::find_scenarios(options.paths));
  if (options.suite.app.empty()) refuse_options_for_app(options, suite.files);
  if (!options.shard.empty()) keep_shard(suite, options.shard);
  suite.jobs = std::max(1U, std::thread::hardware_concurrency());
  const auto command_for = [&](const scenario::Result& result) {
    const bool is_alone = options.paths == std::vector{result.path};
    return command_with(options.suite, is_alone
                                           ? std::vector<std::string>{}
                                           : std::vector<std::string>{"--filter", result.path});
  };
  Session session(std::move(suite), app_options_for(options), options.suite,
                  {.command_for = command_for});
  session.run(stress::for_run(session.app()));
  return session.finish();
}

}  // namespace si2emu::cli
