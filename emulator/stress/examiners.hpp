#pragma once

#include "emulator/live/app_suite.hpp"
#include "emulator/stress/baseline.hpp"

/// Which runs each command makes of a scenario. All that is passed must outlive the examiners.
namespace si2emu::stress {

/// For `run`: one run, or clean runs and then one under the scenario's hardship.
live::ExaminerMaker for_run(const live::AppOptions& options);
/// For `conform`: a run, and second looks.
live::ExaminerMaker with_second_looks(const live::AppOptions& options);

/// The first clean run of `stress`, with second looks. It is put into `clean_runs`.
live::ExaminerMaker for_clean_run(const live::AppOptions& options,
                                  std::vector<Observed>& clean_runs);
/// A further one, which is added if APP gets through it.
live::ExaminerMaker for_further_clean_run(const live::AppOptions& options,
                                          std::vector<Observed>& clean_runs);
/// A scenario with a hardship, with second looks.
live::ExaminerMaker for_cases(const Baseline& baseline);

/// Whether APP has got through the whole dialogue of a clean run, be it with findings.
bool has_got_through(const scenario::Verdict& verdict);

}  // namespace si2emu::stress
