#pragma once

#include <optional>

#include "emulator/ports/port.hpp"
#include "emulator/steps/step.hpp"

namespace si2emu::scenario {

struct Scenario {
  std::string name;
  std::string path;
  bench::Setup setup;
  ports::PortSpec port;
  ports::PortSpec si1;  ///< If the setup has that line.
  std::vector<bench::Step> steps;
  bool needs_app = false;
  bench::Node document;

  /// Throws `InputError` if no step compares anything.
  void require_a_test() const;
  /// Whether another scenario can have ports like these at the same time.
  bool shares_ports() const { return port.is_shareable() && si1.is_shareable(); }
};

/// What the command line adds to a scenario, or changes in it.
struct LoadOptions {
  bool has_app = false;
  bool keeps_step_text = false;
  std::optional<ports::PortSpec> port;
  std::optional<ports::PortSpec> si1;
  bool wants_si1 = false;  ///< On a PTY, unless something else is said.
};

// These throw `InputError`. Paths in a scenario are relative to its source's name.
Scenario read_scenario(bench::Node document, const LoadOptions& options);
Scenario load_scenario(const SourcePtr& source, const LoadOptions& options);

}  // namespace si2emu::scenario
