#include "emulator/cli/run_options.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "emulator/inspect/api/control_server.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/scenario/variables.hpp"
#include "emulator/scenario/yaml.hpp"

namespace si2emu::cli {
namespace {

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

std::unique_ptr<live::Service> offer_api(ports::EventLoop& loop, live::LiveBench& live,
                                         const scenario::Scenario& scenario) {
  return std::make_unique<inspect::ControlServer>(loop, live, scenario);
}

}  // namespace

scenario::Suite suite_for(const RunOptions& options, std::vector<scenario::ScenarioFile> files) {
  scenario::Suite suite{.files = std::move(files), .is_strict = options.strict};
  suite.load.fails_on_findings = options.strict;
  std::vector<Variable> variables;
  for (const std::string& setting : options.variables) {
    require_known(variables.emplace_back(parse_variable(setting)), suite.files);
  }
  suite.adapt = [&options, variables](Node& document) {
    if (document.is_map() && !options.seed.empty())
      document.set("seed", Node::scalar(options.seed));
    for (const auto& [name, value] : variables) scenario::set_variable(document, name, value);
    return "";
  };
  return suite;
}

live::AppOptions app_options_for(const RunOptions& options) {
  live::AppOptions app{.stop_app = options.stop_app,
                       .strictness = {options.strict, options.strict},
                       .services = {offer_api}};
  if (!options.timeout.empty()) app.timeout = parse_duration(Node::scalar(options.timeout));
  return app;
}

bool names_an_app(std::span<const scenario::ScenarioFile> files) {
  return std::ranges::any_of(files, [&](const scenario::ScenarioFile& file) {
    try {
      return scenario::parse_yaml(file.load()).find("app") != nullptr;
    } catch (const InputError&) {
      if (files.size() == 1) throw;
      return false;
    }
  });
}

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

}  // namespace si2emu::cli
