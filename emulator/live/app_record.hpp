#pragma once

#include "emulator/live/app_options.hpp"
#include "emulator/live/host.hpp"

namespace si2emu::live {

/// What has happened in a run with APP. Nothing in it is judged yet.
struct AppRecord {
  enum class Exit { success, error, signal, stopped };
  /// Why we have ended the run.
  enum class Stop { in_order, interrupted, port_not_opened, app_still_running, steps_too_long };
  /// Whether APP's parity and data size could be seen.
  enum class Format { seen, hidden_by_pty, hidden_by_port };

  scenario::Record bench;
  Exit exit = Exit::stopped;
  std::string exit_in_words;  ///< `exited with status 3`
  Stop stop = Stop::in_order;
  bool was_heard = false;
  std::uint64_t telegrams = 0;
  std::string visible_failure;  ///< As `Monitor` gives it.
  Format format = Format::seen;
  HostRecord host;
  std::optional<scenario::Lines> outcome;  ///< Unset if there is none, or it could not be taken.
  std::optional<Failure> outcome_failure;
  bool is_outcome_shared = false;  ///< It is kept outside `{tmp}`, so other runs see it too.

  /// For what no monitor can see.
  line::Finding finding(const drivers::Rule& rule, std::string message) const;
  /// APP's exit, unless that was with 0 or at our word, and then those of the steps.
  std::vector<Failure> failures() const;
};

/// The verdict on a run without a hardship.
scenario::Verdict judge(const AppRecord& record, const scenario::Scenario& scenario,
                        const AppOptions& options);
/// For a run in which a stall of the host may have caused a finding, and nothing else has.
scenario::Verdict spoiled_by_host(const AppRecord& record, std::vector<line::Finding> findings);
/// For a run that the user has interrupted. Nothing for any other.
std::optional<scenario::Verdict> interruption_of(const AppRecord& record);

}  // namespace si2emu::live
