#pragma once

#include "emulator/bench/bench.hpp"

/// The one owner of the question whether a send job may fail without failing the scenario.
///
/// It may only if a step has compared something that shows the failure. Steps say here what they
/// have expected and found, and a table says which jobs that excuses.
namespace si2emu::steps {

/// What a step has expected, and found.
enum class Sign {
  error_code,       ///< The sender shows the code of a failed job.
  retries,          ///< Counters show retries, timeouts or NAKs.
  nothing_arrives,  ///< The receiver gets nothing, or shows an error in place of a telegram.
  exact_bytes,      ///< The bytes on the line, which say how the exchange must go.
  error_taken,      ///< The receiver's program has taken a receive error.
  failures_counted  ///< Counters show errors, or limit the number of telegrams.
};

/// For the jobs of these senders.
void excuse_jobs(Sign sign, std::span<unit::JobLog* const> senders);
void excuse_jobs(Sign sign, unit::JobLog& sender);
/// For the jobs of all other stations.
void excuse_jobs_towards(Sign sign, const unit::JobLog& receiver, bench::Bench& bench);

}  // namespace si2emu::steps
