#include "emulator/unit/job_log.hpp"

#include <algorithm>

namespace si2emu::unit {

void JobLog::begin(Span step) {
  unfinished_.push_back(std::move(step));
  may_owe_answer_ = has_arrived_ = false;
}

void JobLog::end(drivers::Code code) {
  if (unfinished_.empty()) return;
  const Span step = std::move(unfinished_.front());
  unfinished_.pop_front();
  if (code != last_code_) {
    uncovered_ = spare_ = 0;
    if (!earlier_failure_) earlier_failure_ = latest_failure_;
    latest_failure_.reset();
  }
  if (code != drivers::ok && step.source && !latest_failure_) latest_failure_ = {code, step};
  ++uncovered_;
  last_code_ = code;
  last_was_lost_ = false;
}

void JobLog::lose() {
  if (unfinished_.empty()) return;
  unfinished_.pop_front();
  uncovered_ = spare_ = 0;
  last_was_lost_ = true;
}

std::optional<drivers::Code> JobLog::cover() {
  if (uncovered_ + spare_ == 0) return std::nullopt;
  spare_ = uncovered_ + spare_ - 1;
  uncovered_ = 0;
  return last_code_;
}

void JobLog::note_delivery() {
  forget_spare_jobs();
  may_owe_answer_ = true;
}

std::vector<JobLog::FailedJob> JobLog::unexpected_failures() const {
  std::vector<FailedJob> failures;
  if (earlier_failure_) failures.push_back(*earlier_failure_);
  if (latest_failure_) failures.push_back(*latest_failure_);
  return failures;
}

const Span* JobLog::unfinished_step() const {
  return unfinished_.empty() || has_arrived_ || !unfinished_.front().source ? nullptr
                                                                            : &unfinished_.front();
}

void JobLog::excuse(Reach reach) {
  latest_failure_.reset();
  if (reach.earlier) earlier_failure_.reset();
  if (reach.running) std::ranges::fill(unfinished_, Span{});
}

}  // namespace si2emu::unit
