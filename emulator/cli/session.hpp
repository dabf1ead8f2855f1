#pragma once

#include "emulator/cli/app_setup.hpp"
#include "emulator/cli/output_file.hpp"
#include "emulator/cli/reporter.hpp"
#include "emulator/cli/trace_files.hpp"
#include "emulator/live/app_suite.hpp"
#include "emulator/reports/junit.hpp"

namespace si2emu::cli {

/// What `run`, `stress` and `conform` share: it applies their options, runs scenarios, and writes
/// the reports.
class Session {
 public:
  /// `options` must outlive it. Throws `InputError`.
  Session(scenario::Suite suite, live::AppOptions app, const SuiteOptions& options,
          reports::Causes::Options causes);

  // These may be changed between runs.
  scenario::Suite& suite() { return suite_; }
  live::AppOptions& app() { return app_; }
  Reporter& reporter() { return reporter_; }
  bool is_interrupted() const { return interruption_.count() > 0; }

  /// Runs the suite's files, and reports each result. `on_result` hears of it too.
  void run(const live::ExaminerMaker& make,
           const std::function<void(const scenario::Result&)>& on_result = {});
  /// The same without any report.
  std::vector<scenario::Result> run_unreported(const live::ExaminerMaker& make);
  void report(const scenario::Result& result);
  /// For a file that could not be written. The run goes on, but its exit status is 2.
  void report_lost_file(const InputError& error);
  /// Gives the exit status. Throws `InputError` if nothing was tested.
  int finish(const std::vector<std::string>& notes = {}, const std::vector<std::string>& gaps = {});

 private:
  void run_files(const live::ExaminerMaker& make);
  void keep_folder(const scenario::Result& result);
  void count_statements();
  bool write_coverage();

  scenario::Suite suite_;
  live::AppOptions app_;
  const SuiteOptions& options_;
  std::vector<std::string> notes_;
  bool has_lost_a_file_ = false;
  std::optional<OutputFile> junit_file_;
  std::optional<OutputFile> coverage_file_;
  std::shared_ptr<step5::Coverage> coverage_;
  std::optional<TraceFiles> trace_files_;
  reports::JunitReport junit_;
  Reporter reporter_;
  const ports::Interruption interruption_;
};

}  // namespace si2emu::cli
