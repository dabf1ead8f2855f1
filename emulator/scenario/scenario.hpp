#pragma once

#include <optional>

#include "emulator/bench/setup.hpp"
#include "emulator/steps/step.hpp"

namespace si2emu::scenario {

struct Scenario {
  std::string name;
  std::string path;
  bench::Setup setup;
  std::vector<steps::Step> steps;
  bool needs_app = false;
  Node document;

  /// Throws `InputError` if no step compares anything.
  void require_a_test() const;
  /// What further steps for this scenario are read against.
  steps::StepScope scope() const;
};

/// What the command line adds to a scenario, or changes in it.
struct LoadOptions {
  bool has_app = false;
  bool keeps_step_text = false;
  std::optional<PortSpec> port;
  std::optional<PortSpec> si1;
  bool wants_si1 = false;              ///< On a PTY, unless something else is said.
  std::optional<PortSpec> every_port;  ///< For an APP that can reach only one kind.
};

Shape scenario_shape();

// These throw `InputError`. Paths in a scenario are relative to its source's name.
Scenario read_scenario(Node document, const LoadOptions& options);
Scenario load_scenario(const SourcePtr& source, const LoadOptions& options);

}  // namespace si2emu::scenario
