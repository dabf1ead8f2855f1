#pragma once

#include "emulator/stress/losses.hpp"

/// The outcome of the clean run is the truth, by which that of each case is judged.
namespace si2emu::stress {

/// Throws `InputError` if it is empty, or is not the same in all of these.
void require_steady_outcome(std::span<const Observed> clean_runs, const Span& span);

struct OutcomeRuling {
  std::optional<line::Finding> finding;  ///< Unset if it is as the table asks, or if there is none.
  drivers::Harm harm = drivers::Harm::none;
  std::string gap;  ///< What could not be judged.
};

OutcomeRuling judge_outcome(const Case& which, const Baseline& baseline, const Observed& observed,
                            std::span<const Loss> losses);

}  // namespace si2emu::stress
