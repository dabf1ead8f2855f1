#pragma once

#include "emulator/scenario/hardship_plan.hpp"
#include "emulator/stress/baseline.hpp"

/// Turns a baseline into the cases of `stress`.
namespace si2emu::stress {

/// A hardship at its place.
struct Case {
  static constexpr std::size_t nowhere = -1;

  Hardship hardship;
  std::size_t line = bench::main_line;
  std::size_t turn = 0;                   ///< Of the baseline: the first that may be hit.
  std::optional<Duration> allowed_pause;  ///< If the user has said how long APP may pause.
};

/// A case as it stands in a scenario.
struct PlannedCase {
  std::string id;  ///< `nak-stx-first`
  std::string description;
  Node hardship;  ///< The value of that key.
  std::optional<std::string> delivery;

  void apply_to(Node& scenario) const;
};

struct NotApplied {
  std::string hardship;  ///< As its cases would begin. Empty if it bears on any case.
  std::string text;
};

struct Plan {
  std::vector<PlannedCase> cases;
  std::vector<NotApplied> not_applied;
};

Plan make_plan(const Baseline& baseline, std::optional<Duration> allowed_pause);
/// Those of `all` that a scenario's `hardship` may mean. Throws `InputError` if there are none.
std::vector<Hardship> hardships_meant_by(const scenario::HardshipPlan& wanted,
                                         const bench::Setup& setup, std::vector<Hardship> all);
/// Throws `InputError`.
Case find_case(const scenario::HardshipPlan& wanted, const bench::Setup& setup,
               const Baseline& baseline);

}  // namespace si2emu::stress
