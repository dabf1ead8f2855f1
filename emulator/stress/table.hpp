#pragma once

#include "emulator/stress/observed.hpp"

/// What APP must do: the verdict for each kind of hardship, for the role of a telegram that is
/// missing from the run, and for the way in which the run has ended.
namespace si2emu::stress {

/// What has become of a telegram of the clean run.
enum class Missing {
  given_up,  ///< A request or a one-way telegram that APP has tried, and that never got through.
  left_out,  ///< One that APP has not come to send.
  answer,
  unasked,
  nothing,
};

enum class Cell {
  pass,
  crash,
  gave_up,
  hang,
  false_success,
  gave_up_if_due,  ///< Undecided unless it is known how long APP may pause.
  hang_if_due,     ///< The same.
  undecided,
};

/// `app_stays`: it has not exited by itself in the clean run.
Cell look_up(bool app_stays, Hardship::Kind kind, Missing missing, Ending ending);

/// What the outcome must be, beside that of the clean run.
enum class OutcomeRule {
  the_same,
  whole,          ///< The same lines, in any order.
  nothing_false,  ///< No foreign line, and no line more often.
  anything,
};

OutcomeRule look_up_outcome(const Hardship& hardship, Ending ending);

/// Whether the scenario's steps must be met as well.
constexpr bool do_steps_count(Hardship::Kind kind) { return kind == Hardship::Kind::recoverable; }

}  // namespace si2emu::stress
