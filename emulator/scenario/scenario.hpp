#pragma once

#include <optional>

#include "emulator/bench/setup.hpp"
#include "emulator/scenario/app_setup.hpp"
#include "emulator/scenario/hardship_plan.hpp"
#include "emulator/scenario/known.hpp"
#include "emulator/scenario/outcome.hpp"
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
  std::optional<AppSetup> app;  ///< Set if there is a program to start.
  std::optional<OutcomeSetup> outcome;
  std::vector<KnownFault> known;
  Node document;

  bool has_testing_steps() const {
    return (traits_of(steps) & steps::tests) != 0 || (outcome && outcome->expected);
  }
  /// Whether several runs of it can go on at the same time.
  bool runs_beside_itself() const {
    return setup.shares_ports() && !(outcome && outcome->is_shared());
  }
  /// Throws `InputError` if no step compares anything.
  void require_a_test() const;
  /// What further steps for this scenario are read against.
  steps::StepScope scope() const;
};

/// What the command line adds to a scenario, or changes in it.
struct LoadOptions {
  /// Set only where programs may be started. Elsewhere `app` and `outcome` are passed over.
  RegexMaker make_regex;
  std::vector<std::string> app;  ///< `-- APP ARGS...`
  AppSystem system = AppSystem::native;
  bool fails_on_findings = false;  ///< So the monitor is a test, even where no step is one.
  bool keeps_step_text = false;
  std::optional<PortSpec> port;
  std::optional<PortSpec> si1;
};

Shape scenario_shape();

// These throw `InputError`. Paths in a scenario are relative to its source's name.
Scenario read_scenario(Node document, const LoadOptions& options);
Scenario load_scenario(const SourcePtr& source, const LoadOptions& options);

}  // namespace si2emu::scenario
