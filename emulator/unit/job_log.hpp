#pragma once

#include <deque>
#include <optional>

#include "base/source.hpp"
#include "drivers/driver.hpp"

namespace si2emu::unit {

/// One station's send jobs, and which of their results the steps have dealt with.
///
/// A step such as `plc.sent` covers all jobs that have ended, and needs one that is not covered
/// yet. Where several have ended alike, each may still have a step of its own: all but one are
/// *spare*, until something happens that could call for a new job.
class JobLog {
 public:
  /// Jobs end in the order in which they begin. `step` is the one that sends it, if any.
  void begin(Span step = {});
  void end(drivers::Code code);
  /// The oldest unfinished job will never have a result.
  void lose();

  std::size_t unfinished() const { return unfinished_.size(); }
  drivers::Code last_code() const { return last_code_; }
  bool last_was_lost() const { return last_was_lost_; }

  /// Gives the code of the last job, or nothing if there is no job to cover.
  std::optional<drivers::Code> cover();
  void forget_spare_jobs() { spare_ = 0; }

  /// Whether a telegram has come since the last job began, to which a program may yet answer.
  bool may_owe_answer() const { return may_owe_answer_; }
  void note_delivery();
  /// A step has seen a telegram arrive, which may be that of the unfinished job.
  void note_arrival() { has_arrived_ = true; }

  struct FailedJob {
    drivers::Code code;
    Span step;
  };
  /// The first steps whose jobs have failed without any step expecting that.
  std::vector<FailedJob> unexpected_failures() const;
  /// The first step whose job has not ended, and of which no step has expected that. May be null.
  const Span* unfinished_step() const;

  /// An excuse always covers the failures since the last job that ended otherwise.
  struct Reach {
    bool running = false;  ///< The unfinished jobs may fail too.
    bool earlier = false;  ///< So may those that other jobs have followed.
  };
  /// Only `steps/excuses.cpp` decides on this.
  void excuse(Reach reach);

 private:
  std::deque<Span> unfinished_;
  std::optional<FailedJob> latest_failure_;
  std::optional<FailedJob> earlier_failure_;
  bool may_owe_answer_ = false;
  bool has_arrived_ = false;
  drivers::Code last_code_ = drivers::ok;
  bool last_was_lost_ = false;
  std::uint64_t uncovered_ = 0;  // In a row, with the last code.
  std::uint64_t spare_ = 0;
};

}  // namespace si2emu::unit
