#include "emulator/cli/session.hpp"

#include <unistd.h>

#include <filesystem>

#include "emulator/cli/output_guard.hpp"
#include "emulator/cli/terminal.hpp"
#include "emulator/notation/files.hpp"
#include "emulator/scenario/variables.hpp"
#include "emulator/scenario/yaml.hpp"

namespace si2emu::cli {
namespace {

using scenario::Result;

std::vector<std::string> inputs_of(const scenario::Suite& suite,
                                   const std::vector<std::string>& app) {
  std::vector<std::string> inputs = files_named_by_command(app);
  std::vector<scenario::ScenarioFile> files = suite.files;
  files.insert(files.end(), suite.files_of_other_shards.begin(), suite.files_of_other_shards.end());
  for (const scenario::ScenarioFile& file : files) {
    inputs.push_back(file.path);
    try {
      Node document = scenario::parse_yaml(file.load());
      suite.adapt(document);
      scenario::expand_variables(document);
      for (std::string& named : files_named_in(document)) inputs.push_back(std::move(named));
      for (std::string& named : scenario::paths_in_commands(document))
        inputs.push_back(std::move(named));
    } catch (const InputError&) {
      continue;  // Its result will tell.
    }
  }
  return inputs;
}

// What stays in the file if we are killed.
std::string report_of_no_end() {
  reports::JunitReport report;
  report.add({.name = "si2emu",
              .path = "si2emu",
              .verdict = {scenario::Status::interrupted,
                          {{"the run ended before it had written its report"}}}});
  return report.xml("si2emu");
}

}  // namespace

Session::Session(scenario::Suite suite, live::AppOptions app, const SuiteOptions& options,
                 reports::Causes::Options causes)
    : suite_(std::move(suite)),
      app_(std::move(app)),
      options_(options),
      reporter_(options, std::move(causes)) {
  set_up_app(suite_, app_, options);
  suite_.filters = options.filters;
  if (options.jobs > 0) suite_.jobs = suite_.jobs_with_app = options.jobs;
  guard_outputs({{"--junit", options.junit},
                 {"--trace", options.trace.json},
                 {"--pcap", options.trace.pcap},
                 {"--coverage", options.coverage}},
                [&] { return inputs_of(suite_, options.app); });
  if (!options.junit.empty()) junit_file_.emplace(options.junit);
  if (!options.coverage.empty()) count_statements();
  trace_files_.emplace(options.trace);
  if (trace_files_->any() || options.verbose) suite_.jobs = suite_.jobs_with_app = 1;
}

void Session::count_statements() {
  coverage_file_.emplace(options_.coverage);
  coverage_ = std::make_shared<step5::Coverage>();
  suite_.adapt_setup = [coverage = coverage_](bench::Setup& setup) {
    for (unit::PlcSetup& plc : setup.plcs) plc.coverage = coverage;
  };
}

bool Session::write_coverage() {
  if (coverage_->empty()) {
    print_error(
        "si2emu: error: --coverage has nothing to count, since no scenario has run a STEP 5 "
        "program\n");
    return false;
  }
  print(coverage_->summary());
  coverage_file_->write(coverage_->as_lcov());
  return coverage_file_->flush();
}

void Session::run(const live::ExaminerMaker& make,
                  const std::function<void(const Result&)>& on_result) {
  if (junit_file_) suite_.on_begin = [this] { junit_file_->write_draft(report_of_no_end()); };
  suite_.on_start = [this](const scenario::Scenario& scenario, line::Trace& trace) {
    if (trace_files_->any()) trace_files_->follow(trace, scenario.name);
    if (!options_.verbose) return;
    trace.listen([palette = palette_for(STDOUT_FILENO),
                  folder = line::IdleFolder()](const line::Event& event) mutable {
      folder.add(event,
                 [&](const line::Event& shown) { print(format_event(shown, palette) + "\n"); });
    });
  };
  suite_.on_result = [&](const Result& result) {
    if (on_result) on_result(result);
    report(result);
  };
  reporter_.expect(suite_.files.size());
  run_files(make);
}

void Session::report_lost_file(const InputError& error) {
  print_error(error.report(palette_for(STDERR_FILENO)));
  has_lost_a_file_ = true;
}

void Session::keep_folder(const Result& result) {
  namespace fs = std::filesystem;
  try {
    fs::create_directories(options_.keep);
    const std::string stem = fs::path(options_.keep) / fs::path(result.id).stem();
    std::string path = stem;
    for (int number = 2; !fs::create_directory(path); ++number)
      path = stem + "-" + std::to_string(number);
    const fs::path& tmp = *result.evidence.folder;
    // A socket or a pipe has nothing to keep.
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(tmp)) {
      const fs::path copy = path / entry.path().lexically_relative(tmp);
      if (entry.is_symlink()) {
        fs::copy_symlink(entry, copy);
      } else if (entry.is_directory()) {
        fs::create_directory(copy);
      } else if (entry.is_regular_file()) {
        fs::copy_file(entry, copy);
      }
    }
    notes_.push_back("kept " + path);
  } catch (const fs::filesystem_error& error) {
    report_lost_file(
        InputError("cannot keep a folder in " + options_.keep + ": " + error.code().message()));
  }
}

void Session::report(const Result& result) {
  if (!options_.keep.empty() && result.evidence.folder && result.verdict.has_gone_wrong())
    keep_folder(result);
  reporter_.add(result);
  if (junit_file_) junit_.add(result);
  const scenario::Status status = result.verdict.status;
  if (status != scenario::Status::bad_input && status != scenario::Status::skipped)
    trace_files_->flush();
}

std::vector<Result> Session::run_unreported(const live::ExaminerMaker& make) {
  std::vector<Result> results;
  suite_.on_start = nullptr;
  suite_.on_result = [&](const Result& result) { results.push_back(result); };
  run_files(make);
  return results;
}

void Session::run_files(const live::ExaminerMaker& make) {
  live::run_with_app(suite_, app_, make, interruption_);
}

int Session::finish(const std::vector<std::string>& notes, const std::vector<std::string>& gaps) {
  notes_.insert(notes_.begin(), notes.begin(), notes.end());
  reporter_.finish(notes_, gaps);
  const reports::Tally& tally = reporter_.tally();
  if (tally.total() == 0 && !suite_.files.empty())
    throw InputError("nothing matches " + in_quotes(join(options_.filters, "' or '")));

  const bool has_run = suite_.files.empty() || tally.total() > tally.bad_input + tally.skipped;
  const bool has_traces = !has_run || trace_files_->flush();
  if (junit_file_) junit_file_->write(junit_.xml("si2emu"));
  const bool has_junit = !junit_file_ || junit_file_->flush();
  const bool has_coverage = !coverage_ || suite_.files.empty() || write_coverage();

  if (interruption_.signal() != 0) {
    print_error("si2emu: interrupted\n");
    return 128 + interruption_.signal();
  }
  if (tally.skipped > 0 && tally.skipped == tally.total()) {
    throw InputError("every scenario was skipped, so nothing was tested",
                     options_.app.empty() ? "add '-- APP ARGS...' to the command" : "");
  }
  if (tally.bad_input > 0 || !has_traces || !has_junit || !has_coverage || has_lost_a_file_)
    return bad_usage;
  return tally.failed + tally.undecided > 0 ? failure : success;
}

}  // namespace si2emu::cli
