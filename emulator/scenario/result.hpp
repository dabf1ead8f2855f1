#pragma once

#include "emulator/steps/script.hpp"

namespace si2emu::scenario {

struct Result {
  enum class Status { passed, failed, bad_input, skipped, interrupted };

  std::string name;
  std::string path;
  Status status = Status::passed;
  std::string skip_reason;
  std::vector<Diagnostic> diagnostics;  ///< Warnings, and the errors of bad input.
  std::vector<Failure> failures;
  std::vector<std::string> readings;  ///< What `read` steps have shown.
  std::vector<std::string> notes;

  // For a failure.
  std::vector<line::Event> traffic;
  std::string app_output;

  Duration bench_time{};
  Duration wall_time{};

  bool shows_traffic() const { return status == Status::failed || status == Status::interrupted; }

  void refuse(const InputError& error);
  void fail(Failure failure);
  /// There is no verdict, and `where` says how far the scenario had come.
  void interrupt(Failure where);
  /// Makes the script show its readings here.
  void follow(steps::Script& script);
  /// Records the script's failure or else, if `strict`, what was left over.
  void judge(bench::Bench& bench, const steps::Script& script, bool strict = true);
  /// Records the state of the bench: in full, if the scenario has failed.
  void close(bench::Bench& bench);
};

}  // namespace si2emu::scenario
