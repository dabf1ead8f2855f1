#include "emulator/steps/excuses.hpp"

namespace si2emu::steps {
namespace {

unit::JobLog::Reach reach_of(Sign sign) {
  switch (sign) {
    case Sign::error_code:
    case Sign::retries: return {};
    case Sign::nothing_arrives:
    case Sign::exact_bytes: return {.running = true};
    case Sign::failures_counted: return {.earlier = true};
    case Sign::error_taken: break;
  }
  return {.running = true, .earlier = true};
}

}  // namespace

void excuse_jobs(Sign sign, unit::JobLog& sender) { sender.excuse(reach_of(sign)); }

void excuse_jobs(Sign sign, std::span<unit::JobLog* const> senders) {
  for (unit::JobLog* sender : senders) excuse_jobs(sign, *sender);
}

void excuse_jobs_towards(Sign sign, const unit::JobLog& receiver, bench::Bench& bench) {
  for (unit::JobLog* sender : bench.job_logs()) {
    if (sender != &receiver) excuse_jobs(sign, *sender);
  }
}

}  // namespace si2emu::steps
