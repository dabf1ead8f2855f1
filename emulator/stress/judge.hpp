#pragma once

#include "emulator/stress/losses.hpp"

namespace si2emu::stress {

/// The verdict on one run under a hardship. It is skipped if the hardship was not applied.
///
/// 1. An error on the line fails the case, unless the clean run has shown it already.
/// 2. Otherwise each missing telegram is looked up in the table, and the gravest cell counts.
/// 3. Under a recoverable hardship, the steps must be met too.
scenario::Verdict judge(const Case& which, const Baseline& baseline, const Observed& observed);

/// The cell that counts for one loss. It is the table's, unless APP cannot be held to that loss.
Cell cell_for(const Case& which, const Baseline& baseline, const Loss& loss, Ending ending);

}  // namespace si2emu::stress
