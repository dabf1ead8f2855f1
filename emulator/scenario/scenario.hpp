#pragma once

#include <optional>

#include "emulator/bench/setup.hpp"
#include "emulator/scenario/hardship_plan.hpp"
#include "emulator/steps/step.hpp"

namespace si2emu::scenario {

struct Scenario {
  std::string name;
  std::string path;
  bench::Setup setup;
  std::vector<steps::Step> steps;
  bool needs_app = false;
  std::optional<Duration> length;  ///< APP is ended after the steps, but not before this time.
  std::optional<HardshipPlan> hardship;
  Node document;

  bool has_testing_steps() const { return (traits_of(steps) & steps::tests) != 0; }
  /// Throws `InputError` if no step compares anything.
  void require_a_test() const;
  /// What further steps for this scenario are read against.
  steps::StepScope scope() const;
};

/// What the command line adds to a scenario, or changes in it.
struct LoadOptions {
  bool has_app = false;
  bool fails_on_findings = false;  ///< So the monitor is a test, even where no step is one.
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
