#pragma once

#include "emulator/scenario/dialogue.hpp"
#include "emulator/steps/script.hpp"

namespace si2emu::scenario {

struct Result {
  enum class Status { passed, failed, bad_input, skipped, interrupted, undecided };

  std::string name;
  std::string id;  ///< What picks it on the command line.
  std::string path;
  Status status = Status::passed;
  std::string skip_reason;
  std::vector<Diagnostic> diagnostics;  ///< Warnings, and the errors of bad input.
  std::vector<Failure> failures;
  std::vector<line::Finding> findings;
  bool host_stalled = false;
  std::string doubt;  ///< The first finding that a stall of the host may have caused, if any.
  Time doubted_at = never;
  std::vector<std::string> readings;  ///< What `read` steps have shown.
  std::vector<std::string> notes;

  /// For each line, if that was asked for.
  std::vector<Dialogue> dialogues;

  // For a failure.
  bool has_failed_only_for_findings = false;
  bool app_was_stopped = false;   ///< It has not ended by itself.
  bool app_left_at_once = false;  ///< It has ended by itself, and has never sent anything.
  std::vector<line::Event> traffic;
  std::string app_output;

  Duration bench_time{};
  Duration wall_time{};

  bool shows_traffic() const {
    return status == Status::failed || status == Status::interrupted || status == Status::undecided;
  }
  bool has_error_finding() const;

  void refuse(const InputError& error);
  void fail(Failure failure);
  /// There is no verdict, and `where` says how far the scenario had come.
  void interrupt(Failure where);
  /// One of our budgets has run out. `where` names the option that extends it.
  void leave_undecided(Failure where);
  /// For what no monitor can see. Due after `close`.
  void add_finding(const drivers::Rule& rule, std::string message);
  /// Due last. Fails it for its error findings.
  void hold_to_findings();
  /// The same for the warnings about DB1.
  void hold_to_warnings(bench::Bench& bench);
  /// Makes the script show its readings here.
  void follow(steps::Script& script);
  /// Records the script's failure or else, if it matters, what was left over.
  void judge(bench::Bench& bench, const steps::Script& script, bool minds_leftovers = true);
  /// Records the findings and the state of the bench, and the traffic if it may yet be needed.
  void close(bench::Bench& bench, bool may_yet_fail = false);
};

}  // namespace si2emu::scenario
