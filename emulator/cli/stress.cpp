#include <algorithm>
#include <filesystem>
#include <utility>

#include <fmt/core.h>

#include "emulator/cli/new_file.hpp"
#include "emulator/cli/run_options.hpp"
#include "emulator/cli/session.hpp"
#include "emulator/notation/files.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/scenario/variables.hpp"
#include "emulator/scenario/yaml.hpp"
#include "emulator/scenario/yaml_writer.hpp"
#include "emulator/stress/examiners.hpp"
#include "emulator/stress/gaps.hpp"
#include "emulator/stress/outcome.hpp"
#include "emulator/stress/plan.hpp"

namespace si2emu::cli {
namespace {

constexpr std::string_view clean_id = "clean";
constexpr std::size_t most_cases_at_once = 50;
constexpr Duration time_before_advice = 5s;

// A STEP 5 program needs no scenario around it.
scenario::ScenarioFile read_subject(const std::string& path) {
  const std::string extension = to_lower(std::filesystem::path(path).extension().string());
  if (extension != ".s5d" && extension != ".awl") return {path, true, load_source(path)};
  const Node program = Node::quoted(std::filesystem::path(path).filename());
  const Node document = Node::map({{"plc", Node::map({{"program", program}})}});
  return {path, true, make_source(path, scenario::write_yaml(document))};
}

// A filter may be a part of a hardship's name, or the longer name of one of its cases.
bool bears_on(const stress::NotApplied& one, const std::string& filter) {
  return one.hardship.find(filter) != std::string::npos || filter.starts_with(one.hardship);
}

class Stress {
 public:
  explicit Stress(const StressOptions& options)
      : options_(options),
        subject_(read_subject(options.run.paths.front())),
        session_(make_session()) {}

  int run() {
    // A known fault must not make a run pass that has tested nothing.
    if (!stress::has_got_through(run_clean()))
      return std::max<int>(
          failure,
          session_.finish({"APP must pass the scenario as it is, so no hardship was tried"}));
    if (options_.run.suite.filters == std::vector{std::string(clean_id)}) return session_.finish();
    const std::optional<Duration> allowed_pause =
        options_.run.timeout.empty() ? std::nullopt : std::optional(session_.app().timeout);
    const stress::Plan plan = stress::make_plan(stress::make_baseline(clean_runs_), allowed_pause);
    note_what_is_not_applied(plan);
    choose_cases(plan);
    if (!has_steady_outcome()) return session_.finish();
    if (!run_clean_again())
      return std::max<int>(
          failure,
          session_.finish({"APP has passed the scenario only once, so no hardship was tried"}));
    if (!has_steady_outcome()) return session_.finish();
    const stress::Baseline baseline = stress::make_baseline(clean_runs_);
    session_.run(stress::for_cases(baseline),
                 [this](const scenario::Result& result) { on_result(result); });
    if (applied_ == 0 && !session_.suite().files.empty() && !session_.is_interrupted()) {
      refuse("no hardship could be applied, so nothing was tested");
    }
    warn_of_needless_entries();
    return session_.finish(notes_, stress::find_gaps(baseline, clean_runs_.front().run));
  }

 private:
  Session make_session() {
    if (options_.run.suite.app.empty() && !names_an_app({&subject_, 1})) {
      throw InputError("there is no program to stress",
                       "give the scenario 'app: [PROGRAM, ARGUMENT]', or add '-- APP ARGS...', "
                       "with {port} for the port's address");
    }
    scenario::Suite suite = suite_for(options_.run, {subject_});
    suite.jobs_with_app = most_cases_at_once;
    suite.load.fails_on_findings = true;
    live::AppOptions app = app_options_for(options_.run);
    app.option_to_stop_app = "--for";
    app.strictness.error_findings = true;
    const auto command_for = [this](const scenario::Result& result) {
      return command_with(options_.run.suite, {"--case", result.id});
    };
    return {std::move(suite),
            std::move(app),
            options_.run.suite,
            {.includes_failures = true, .command_for = command_for}};
  }

  // A saved case must be the same without our options, so they are written into the scenario.
  void apply_options(Node& document) const {
    document.expect_map("a scenario");
    if (const Node* hardship = document.find("hardship"))
      hardship->refuse("this scenario has a hardship already", "use 'si2emu run' for it");
    if (!options_.length.empty()) document.set("for", Node::scalar(options_.length));
    if (options_.run.stop_app && document.find("for") == nullptr)
      document.set("for", Node::scalar("0s"));
  }

  scenario::ScenarioFile clean_file() const {
    scenario::ScenarioFile file = subject_;
    file.id = clean_id;
    file.change = [this](Node& document) {
      apply_options(document);
      document.set("name", Node::scalar("clean: the scenario as it is"));
    };
    return file;
  }

  scenario::Verdict run_clean() {
    scenario::Verdict verdict;
    session_.suite().filters.clear();
    session_.suite().files = {clean_file()};
    session_.app().on_progress = [this](const live::Progress& progress) {
      show_progress(progress);
    };
    session_.app().looks_for_shared_outcome = true;
    session_.run(stress::for_clean_run(session_.app(), clean_runs_),
                 [&](const scenario::Result& result) {
                   verdict = result.verdict;
                   note_findings(result);
                 });
    session_.app().on_progress = nullptr;
    session_.app().looks_for_shared_outcome = false;
    return verdict;
  }

  void show_progress(const live::Progress& progress) {
    session_.reporter().show_activity(fmt::format("clean run: {} s, {}", progress.time / 1s,
                                                  count_of(progress.telegrams, "telegram")));
    if (progress.wait_for_exit < time_before_advice || std::exchange(has_advised_, true)) return;
    session_.reporter().say(
        fmt::format("the steps are done, and APP has {} to exit; if it never does, give --for the "
                    "length of a run",
                    show_duration(session_.app().timeout)));
  }

  // This shows what changes from run to run, and whether APP holds a lock or a database.
  bool run_clean_again() {
    scenario::Suite& suite = session_.suite();
    if (suite.files.empty()) return true;
    std::vector<scenario::ScenarioFile> cases = std::exchange(suite.files, {});
    const auto run_copies = [&](std::size_t count) {
      suite.files.assign(count, clean_file());
      return session_.run_unreported(stress::for_further_clean_run(session_.app(), clean_runs_));
    };
    if (clean_runs_.front().run.is_outcome_shared) {
      suite.jobs_with_app = 1;
      session_.reporter().say("the outcome is not kept in {tmp}, so the cases run one at a time");
    }
    if (cases.size() > 1 && suite.jobs_with_app > 1) {
      run_copies(2);
      if (clean_runs_.size() < 3 && !session_.is_interrupted()) {
        suite.jobs_with_app = 1;
        session_.reporter().say(
            "two copies of APP cannot run together, so the cases run one at a time");
      }
    }
    // A busy host may spoil one.
    std::vector<scenario::Result> results;
    for (int tries = 0; tries < 2 && clean_runs_.size() < 2; ++tries) results = run_copies(1);
    suite.files = std::move(cases);
    if (clean_runs_.size() > 1 || session_.is_interrupted()) return true;
    session_.report(results.front());
    return false;
  }

  bool is_wanted(const std::function<bool(const std::string&)>& matches) const {
    const std::vector<std::string>& filters = options_.run.suite.filters;
    return filters.empty() || std::ranges::any_of(filters, matches, to_lower);
  }

  void note_what_is_not_applied(const stress::Plan& plan) {
    for (const stress::NotApplied& one : plan.not_applied) {
      const auto matches = [&](const std::string& filter) { return bears_on(one, filter); };
      if (is_wanted(matches)) notes_.push_back("not applied: " + one.text);
    }
  }

  void choose_cases(const stress::Plan& plan) {
    std::vector<scenario::ScenarioFile>& files = session_.suite().files;
    files.clear();
    for (const stress::PlannedCase& one : plan.cases) {
      if (!is_wanted(
              [&](const std::string& filter) { return one.id.find(filter) != std::string::npos; }))
        continue;
      files.push_back({subject_.path, true, subject_.source, one.id, [this, one](Node& document) {
                         apply_options(document);
                         one.apply_to(document);
                       }});
    }
    if (plan.cases.empty()) refuse("no hardship fits this dialogue, so nothing was tested");
    for (const std::string& filter : options_.run.suite.filters) {
      const auto matches = [part = to_lower(filter)](const auto& file) {
        return file.id.find(part) != std::string::npos;
      };
      const auto is_told = [&](const stress::NotApplied& one) {
        return !one.hardship.empty() && bears_on(one, to_lower(filter));
      };
      const bool is_known = filter == clean_id || std::ranges::any_of(files, matches) ||
                            std::ranges::any_of(plan.not_applied, is_told);
      if (!is_known || files.empty()) refuse("no case matches " + in_quotes(filter));
    }
    if (!options_.run.shard.empty()) keep_shard(session_.suite(), options_.run.shard);
  }

  [[noreturn]] void refuse(const std::string& message) {
    session_.finish(notes_);
    throw InputError(message);
  }

  bool has_steady_outcome() {
    if (!clean_runs_.front().run.outcome) return true;
    try {
      stress::require_steady_outcome(clean_runs_,
                                     scenario::parse_yaml(subject_.source).find("outcome")->span);
      return true;
    } catch (const InputError& error) {
      session_.report({"outcome",
                       "outcome",
                       subject_.path,
                       {scenario::Status::bad_input},
                       {error.diagnostics()}});
      return false;
    }
  }

  void note_findings(const scenario::Result& result) {
    for (const line::Finding& finding : result.verdict.findings)
      findings_.emplace_back(result.id, finding);
  }

  void warn_of_needless_entries() {
    const Node document = scenario::parse_yaml(subject_.source);
    const bool is_whole = options_.run.suite.filters.empty() && options_.run.shard.empty() &&
                          !session_.is_interrupted();
    if (!is_whole || document.find("known") == nullptr) return;
    for (const scenario::KnownFault& entry :
         scenario::KnownFault::parse_all(*document.find("known"))) {
      if (std::ranges::any_of(findings_,
                              [&](const auto& one) { return entry.covers(one.second, one.first); }))
        continue;
      std::vector<std::string_view> seen;
      for (const auto& [id, finding] : findings_) {
        if (finding.rule->name != entry.finding) seen.push_back(finding.rule->name);
      }
      const std::string slip = suggest(entry.finding, seen);
      session_.reporter().warn(
          {entry.span, "no case has needed this entry of known",
           slip.ends_with('?') ? slip : "remove it, or it would hide the fault if that came back",
           Diagnostic::Severity::warning});
    }
  }

  void on_result(const scenario::Result& result) {
    note_findings(result);
    if (result.verdict.status != scenario::Status::skipped) ++applied_;
    if (result.verdict.status == scenario::Status::failed && !options_.save.empty()) save(result);
  }

  void save(const scenario::Result& result) {
    Node document = scenario::parse_yaml(subject_.source);
    std::ranges::find(session_.suite().files, result.id, &scenario::ScenarioFile::id)
        ->change(document);
    session_.suite().adapt(document);
    scenario::expand_variables(document);
    document.erase("vars");
    scenario::move_commands(document, options_.run.suite.app, session_.suite().load.system,
                            options_.save);
    move_file_names(document, options_.save);
    const std::string text =
        fmt::format("# Run it with 'si2emu run{}'.\n", options_.run.suite.shim ? " --shim" : "") +
        scenario::write_yaml(document);
    const std::string stem = std::filesystem::path(options_.save) / result.id;
    std::string path = stem + ".yaml";
    try {
      for (int number = 2; !write_new_file(path, text); ++number)
        path = fmt::format("{}-{}.yaml", stem, number);
      notes_.push_back("saved " + path);
    } catch (const InputError& error) {
      session_.report_lost_file(error);
    }
  }

  const StressOptions& options_;
  const scenario::ScenarioFile subject_;
  Session session_;
  std::vector<stress::Observed> clean_runs_;
  std::vector<std::string> notes_;
  std::size_t applied_ = 0;
  bool has_advised_ = false;
  std::vector<std::pair<std::string, line::Finding>> findings_;  // With their cases.
};

}  // namespace

int run_stress(const StressOptions& options) {
  if (!options.length.empty()) parse_duration(Node::scalar(options.length));
  return Stress(options).run();
}

}  // namespace si2emu::cli
