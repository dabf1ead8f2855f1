#pragma once

#include <filesystem>

#include "emulator/steps/script.hpp"

namespace si2emu::scenario {

/// What a report shows of a run, beside the verdict on it.
struct Evidence {
  std::vector<Diagnostic> diagnostics;  ///< Warnings, and the errors of bad input.
  std::vector<std::string> readings;    ///< What `read` steps have shown.
  std::vector<std::string> notes;
  Duration bench_time{};
  std::shared_ptr<const std::filesystem::path> folder;  ///< `{tmp}`, which lives as long as this.

  // These are shown only if something has gone wrong.
  std::vector<std::string> hints;
  std::vector<line::Event> traffic;
  std::string app_output;
  bool app_left_at_once = false;  ///< It has ended by itself, and has never sent anything.
};

/// What has happened in a run. Nothing in it is judged yet.
struct Record {
  enum class Steps { met, failed, interrupted, unfinished };

  Steps steps = Steps::met;
  std::optional<Failure> stuck_at;  ///< Where the steps have failed, or were interrupted.
  std::vector<Failure> leftovers;   ///< Only if they were met.
  std::vector<Failure> lapses;      ///< Warnings that `--strict` does not allow.
  std::vector<line::Finding> findings;
  Evidence evidence;
};

/// Takes the record of one run.
class Recorder {
 public:
  struct Options {
    bool minds_leftovers = true;
    bool needs_traffic = false;  ///< Even if the record shows nothing wrong.
  };

  explicit Recorder(Options options) : options_(options) {}

  void on_step_done(const steps::StepContext& context);
  /// The bench must do nothing more after this.
  Record finish(bench::Bench& bench, const steps::Script& script);

 private:
  const Options options_;
  std::vector<std::string> readings_;
};

}  // namespace si2emu::scenario
