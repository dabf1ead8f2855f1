#include "emulator/cli/suite.hpp"

#include <unistd.h>

#include <fmt/core.h>

#include "emulator/cli/app_setup.hpp"
#include "emulator/cli/output_guard.hpp"
#include "emulator/cli/terminal.hpp"
#include "emulator/cli/trace_files.hpp"
#include "emulator/live/app_suite.hpp"
#include "emulator/scenario/junit.hpp"
#include "emulator/scenario/variables.hpp"
#include "emulator/scenario/yaml.hpp"

namespace si2emu::cli {
namespace {

using scenario::Result;
using Status = Result::Status;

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
    } catch (const InputError&) {
      continue;  // Its result will tell.
    }
  }
  return inputs;
}

// What stays in the file if we are killed.
std::string report_of_no_end() {
  Result result{.name = "si2emu", .path = "si2emu"};
  result.interrupt({"the run ended before it had written its report"});
  scenario::JunitReport report;
  report.add(result);
  return report.xml("si2emu");
}

class Reporter {
 public:
  Reporter(const SuiteOptions& options, std::size_t total)
      : quiet_(options.quiet),
        shows_progress_(palette_.enabled && !options.verbose),
        total_(total) {
    show_progress();
  }

  const scenario::Tally& tally() const { return tally_; }

  void add(const Result& result) {
    tally_.add(result);
    clear_progress();
    if (result.status == Status::bad_input) {
      print(headline(result, palette_) + "\n");
      print_error(details(result, palette_for(STDERR_FILENO)));
    } else if (result.shows_traffic() ||
               (!quiet_ && result.skip_reason != scenario::skipped_by_interruption)) {
      print(headline(result, palette_) + "\n" + details(result, palette_));
    }
    show_progress();
  }

  void finish() const {
    clear_progress();
    print(tally_.summary(palette_) + "\n");
  }

 private:
  void show_progress() const {
    if (shows_progress_) print(palette_.dim(fmt::format("{} of {} done", tally_.total(), total_)));
  }
  void clear_progress() const {
    if (shows_progress_) print("\r\x1B[K");
  }

  Palette palette_ = palette_for(STDOUT_FILENO);
  bool quiet_;
  bool shows_progress_;
  std::size_t total_;
  scenario::Tally tally_;
};

}  // namespace

int run_suite(scenario::Suite suite, live::AppOptions app, const SuiteOptions& options) {
  const bool has_app = !options.app.empty();
  const auto guest = has_app ? set_up_app(suite, app, options) : nullptr;
  suite.filter = options.filter;
  if (options.jobs > 0) suite.jobs = options.jobs;

  guard_outputs(
      {{"--junit", options.junit}, {"--trace", options.trace.json}, {"--pcap", options.trace.pcap}},
      [&] { return inputs_of(suite, options.app); });
  std::optional<OutputFile> junit_file;
  if (!options.junit.empty()) {
    junit_file.emplace(options.junit);
    suite.on_begin = [&] { junit_file->write_draft(report_of_no_end()); };
  }
  TraceFiles trace_files(options.trace);
  if (trace_files.any() || options.verbose) {
    suite.jobs = 1;
    suite.on_start = [&](const scenario::Scenario& scenario, line::Trace& trace) {
      trace_files.follow(trace, scenario.name);
      if (!options.verbose) return;
      trace.listen([palette = palette_for(STDOUT_FILENO)](const line::Event& event) {
        print(format_event(event, palette) + "\n");
      });
    };
  }

  Reporter reporter(options, suite.files.size());
  scenario::JunitReport junit;
  suite.on_result = [&](const Result& result) {
    reporter.add(result);
    if (junit_file) junit.add(result);
    if (result.status != Status::bad_input && result.status != Status::skipped) trace_files.flush();
  };
  const ports::Interruption interruption;
  if (has_app) {
    live::run_with_app(suite, app, interruption);
  } else {
    scenario::SuiteRun(suite, interruption.count()).run_virtually();
  }
  reporter.finish();
  const scenario::Tally& tally = reporter.tally();
  if (tally.total() == 0 && !suite.files.empty())
    throw InputError("nothing matches " + in_quotes(options.filter));

  const bool has_run = suite.files.empty() || tally.total() > tally.bad_input + tally.skipped;
  const bool has_traces = !has_run || trace_files.flush();
  if (junit_file) junit_file->write(junit.xml("si2emu"));
  const bool has_junit = !junit_file || junit_file->flush();

  if (interruption.signal() != 0) {
    print_error("si2emu: interrupted\n");
    return 128 + interruption.signal();
  }
  if (tally.skipped > 0 && tally.skipped == tally.total()) {
    throw InputError("every scenario was skipped, so nothing was tested",
                     has_app ? "" : "add '-- APP ARGS...' to the command");
  }
  if (tally.bad_input > 0 || !has_traces || !has_junit) return bad_usage;
  return tally.failed > 0 ? failure : success;
}

}  // namespace si2emu::cli
