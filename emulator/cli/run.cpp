#include <algorithm>
#include <thread>
#include <utility>

#include <fmt/core.h>

#include "emulator/cli/suite.hpp"
#include "emulator/inspect/api/control_server.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/scenario/variables.hpp"
#include "emulator/scenario/yaml.hpp"

namespace si2emu::cli {
namespace {

void keep_shard(scenario::Suite& suite, const std::string& shard) {
  const std::vector<std::string_view> parts = split(shard, '/');
  const auto index = parse_unsigned(parts.front());
  const auto count = parse_unsigned(parts.back());
  if (parts.size() != 2 || !index || !count || *index < 1 || *index > *count) {
    throw InputError(in_quotes(shard) + " is not a shard", "write I/N, with I from 1 to N");
  }
  const std::vector<scenario::ScenarioFile> all = std::exchange(suite.files, {});
  for (std::size_t i = 0; i < all.size(); ++i) {
    (i % *count == *index - 1 ? suite.files : suite.files_of_other_shards).push_back(all[i]);
  }
}

struct Variable {
  std::string name;
  std::string value;
};

Variable parse_variable(const std::string& setting) {
  const std::size_t equals = setting.find('=');
  if (equals == std::string::npos)
    throw InputError("--set takes NAME=VALUE, not " + in_quotes(setting));
  return {setting.substr(0, equals), setting.substr(equals + 1)};
}

// Some scenario must have it, though not one of this shard or filter.
void require_known(const Variable& variable, std::span<const scenario::ScenarioFile> files) {
  std::vector<std::string> known;
  for (const scenario::ScenarioFile& file : files) {
    try {
      const Node document = scenario::parse_yaml(file.load());
      const Node* variables = document.find("vars");
      if (variables == nullptr) continue;
      if (variables->find(to_lower(variable.name)) != nullptr) return;
      for (const Node& key : variables->keys) {
        if (std::ranges::count(known, key.text) == 0) known.push_back(key.text);
      }
    } catch (const InputError&) {
      if (files.size() == 1) throw;
    }
  }
  throw InputError(
      fmt::format("{} variable {}",
                  files.size() == 1 ? "this scenario has no" : "no scenario has the",
                  in_quotes(variable.name)),
      suggest(variable.name, std::vector<std::string_view>(known.begin(), known.end())));
}

void refuse_options_for_app(const RunOptions& options) {
  const SuiteOptions& suite = options.suite;
  const std::pair<std::string_view, bool> given[] = {
      {"--port", !suite.port.empty()},
      {"--si1", !suite.si1.empty()},
      {"--delivery", !suite.delivery.empty()},
      {"--timeout", !options.timeout.empty()},
      {"--open-timeout", !suite.open_timeout.empty()},
      {"--stop-app", options.stop_app},
      {"--shim", suite.shim},
      {"--wine", suite.wine},
      {"--dosbox", suite.dosbox},
  };
  for (const auto& [name, is_given] : given) {
    if (!is_given) continue;
    throw InputError(fmt::format("{} is for a run against a program", name),
                     "add '-- APP ARGS...' to the command");
  }
}

std::unique_ptr<live::Service> offer_api(ports::EventLoop& loop, live::LiveBench& live,
                                         const scenario::Scenario& scenario) {
  return std::make_unique<inspect::ControlServer>(loop, live, scenario);
}

}  // namespace

int run(const RunOptions& options) {
  scenario::Suite suite{.files = scenario::find_scenarios(options.paths)};
  std::vector<Variable> variables;
  for (const std::string& setting : options.variables) {
    require_known(variables.emplace_back(parse_variable(setting)), suite.files);
  }
  if (!options.shard.empty()) keep_shard(suite, options.shard);
  suite.adapt = [&](Node& document) {
    if (document.is_map() && !options.seed.empty())
      document.set("seed", Node::scalar(options.seed));
    for (const auto& [name, value] : variables) scenario::set_variable(document, name, value);
    return "";
  };
  live::AppOptions app{.stop_app = options.stop_app, .services = {offer_api}};
  if (options.suite.app.empty()) {
    refuse_options_for_app(options);
    suite.jobs = std::max(1U, std::thread::hardware_concurrency());
  } else {
    suite.load.has_app = true;
    if (!options.timeout.empty()) app.timeout = parse_duration(Node::scalar(options.timeout));
  }
  return run_suite(std::move(suite), std::move(app), options.suite);
}

}  // namespace si2emu::cli
