#pragma once

#include "emulator/scenario/result.hpp"

/// Turns what a clean run has shown into the cases of `stress`.
namespace si2emu::live {

struct StressCase {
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

struct StressPlan {
  std::vector<StressCase> cases;
  std::vector<NotApplied> not_applied;
};

/// `allowed_silence`: APP may pause for so long, even if it did not in the clean run.
StressPlan plan_stress(const scenario::Result& clean_run, Duration allowed_silence);

}  // namespace si2emu::live
