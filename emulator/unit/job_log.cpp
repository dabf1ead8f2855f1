#include "emulator/unit/job_log.hpp"

namespace si2emu::unit {

void JobLog::end(drivers::Code code) {
  if (unfinished_.empty()) return;
  const Span step = std::move(unfinished_.front());
  unfinished_.pop_front();
  if (code != drivers::ok && step.source) failures_.emplace(code, step);
  if (code != last_code_) uncovered_ = spare_ = 0;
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
  failures_.erase(last_code_);
  return last_code_;
}

void JobLog::excuse_all() {
  excuse_failures();
  for (Span& step : unfinished_) step = {};
}

}  // namespace si2emu::unit
