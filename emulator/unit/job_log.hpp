#pragma once

#include <deque>
#include <map>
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
  void begin(Span step = {}) { unfinished_.push_back(std::move(step)); }
  void end(drivers::Code code);
  /// The oldest unfinished job will never have a result.
  void lose();

  std::size_t unfinished() const { return unfinished_.size(); }
  drivers::Code last_code() const { return last_code_; }
  bool last_was_lost() const { return last_was_lost_; }

  /// Gives the code of the last job, or nothing if there is no job to cover.
  std::optional<drivers::Code> cover();
  void forget_spare_jobs() { spare_ = 0; }

  /// By code, the first step whose job has failed without any step expecting that.
  const std::map<drivers::Code, Span>& unexpected_failures() const { return failures_; }
  /// A step has shown that it knows of the failures so far.
  void excuse_failures() { failures_.clear(); }
  /// The same, and the unfinished jobs may fail too.
  void excuse_all();

 private:
  std::deque<Span> unfinished_;
  std::map<drivers::Code, Span> failures_;
  drivers::Code last_code_ = drivers::ok;
  bool last_was_lost_ = false;
  std::uint64_t uncovered_ = 0;  // In a row, with the last code.
  std::uint64_t spare_ = 0;
};

}  // namespace si2emu::unit
