#include "emulator/live/stress.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include <fmt/core.h>

#include "emulator/cli/new_file.hpp"
#include "emulator/cli/run_options.hpp"
#include "emulator/cli/session.hpp"
#include "emulator/live/trial.hpp"
#include "emulator/notation/files.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/scenario/variables.hpp"
#include "emulator/scenario/yaml.hpp"
#include "emulator/scenario/yaml_writer.hpp"

namespace si2emu::cli {
namespace {

constexpr std::string_view clean_id = "clean";
constexpr std::size_t most_cases_at_once = 50;

// A STEP 5 program needs no scenario around it.
scenario::ScenarioFile read_subject(const std::string& path) {
  const std::string extension = to_lower(std::filesystem::path(path).extension().string());
  if (extension != ".s5d" && extension != ".awl") return {path, true, load_source(path)};
  const Node program = Node::quoted(std::filesystem::path(path).filename());
  const Node document = Node::map({{"plc", Node::map({{"program", program}})}});
  return {path, true, make_source(path, scenario::write_yaml(document))};
}

class Stress {
 public:
  explicit Stress(const StressOptions& options)
      : options_(options),
        subject_(read_subject(options.run.paths.front())),
        session_(make_session()) {}

  int run() {
    const scenario::Result clean = run_clean();
    // What fails for a finding alone has gone through its whole dialogue.
    const bool is_complete =
        clean.status == scenario::Result::Status::passed || clean.has_failed_only_for_findings;
    if (!is_complete)
      return session_.finish({"APP must pass the scenario as it is, so no hardship was tried"});
    if (options_.run.suite.filter == clean_id) return session_.finish();
    const Duration allowed_silence = options_.run.timeout.empty() ? 0s : session_.app().timeout;
    const live::StressPlan plan = live::plan_stress(clean, allowed_silence);
    note_what_is_not_applied(plan);
    choose_cases(plan);
    if (session_.suite().files.size() > 1 && session_.suite().jobs > 1 && !runs_twice_at_once()) {
      session_.suite().jobs = 1;
      session_.reporter().say(
          "two copies of APP cannot run together, so the cases run one at a time");
    }
    session_.app().timeout = allowed_silence + 2 * clean.bench_time + 1min;
    session_.app().records_dialogue = false;
    session_.run([this](scenario::Result& result) { inspect(result); });
    if (applied_ == 0 && !session_.suite().files.empty() && !session_.is_interrupted()) {
      session_.finish(notes_);
      throw InputError("no hardship could be applied, so nothing was tested");
    }
    return session_.finish(notes_);
  }

 private:
  Session make_session() {
    scenario::Suite suite = suite_for(options_.run, {subject_});
    suite.jobs = most_cases_at_once;
    suite.load.fails_on_findings = true;
    live::AppOptions app = app_options_for(options_.run);
    app.fails_on_findings = app.takes_second_look = app.records_dialogue = true;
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

  scenario::Result run_clean() {
    scenario::Result clean;
    session_.suite().filter.clear();
    session_.suite().files = {clean_file()};
    session_.run([&](const scenario::Result& result) { clean = result; });
    return clean;
  }

  void note_what_is_not_applied(const live::StressPlan& plan) {
    const std::string filter = to_lower(options_.run.suite.filter);
    for (const auto& [name, reason] : plan.not_applied) {
      // The filter may be a part of a hardship's name, or the longer name of one of its cases.
      if (name.find(filter) != std::string::npos || filter.starts_with(name))
        notes_.push_back("not applied: " + reason);
    }
  }

  void choose_cases(const live::StressPlan& plan) {
    const std::string filter = to_lower(options_.run.suite.filter);
    std::vector<scenario::ScenarioFile>& files = session_.suite().files;
    files.clear();
    for (const live::StressCase& one : plan.cases) {
      if (one.id.find(filter) == std::string::npos) continue;
      files.push_back({subject_.path, true, subject_.source, one.id, [this, one](Node& document) {
                         apply_options(document);
                         one.apply_to(document);
                       }});
    }
    if (files.empty()) {
      session_.finish(notes_);
      throw InputError(plan.cases.empty() ? "no hardship fits this dialogue, so nothing was tested"
                                          : "no case matches " + in_quotes(filter));
    }
    if (!options_.run.shard.empty()) keep_shard(session_.suite(), options_.run.shard);
  }

  // Some programs hold a lock, or a database.
  bool runs_twice_at_once() {
    std::vector<scenario::ScenarioFile> cases =
        std::exchange(session_.suite().files, {clean_file(), clean_file()});
    live::AppOptions& app = session_.app();
    const live::AppOptions usual = app;
    app.fails_on_findings = app.fails_on_warnings = app.takes_second_look = false;
    const std::vector<scenario::Result> results = session_.run_unreported();
    app = usual;
    session_.suite().files = std::move(cases);
    return session_.is_interrupted() ||
           std::ranges::none_of(results, &scenario::Result::shows_traffic);
  }

  void inspect(scenario::Result& result) {
    using enum scenario::Result::Status;
    if (result.status == undecided && result.failures.front().message == live::never_came) {
      result.status = skipped;
      result.skip_reason = "not applied, since it found no place in this run";
      result.failures.clear();
      return;
    }
    ++applied_;
    if (result.status == failed && !options_.save.empty()) save(result);
  }

  void save(const scenario::Result& result) {
    Node document = scenario::parse_yaml(subject_.source);
    std::ranges::find(session_.suite().files, result.id, &scenario::ScenarioFile::id)
        ->change(document);
    session_.suite().adapt(document);
    scenario::expand_variables(document);
    document.erase("vars");
    move_file_names(document, options_.save);
    const std::string text =
        "# Run it with 'si2emu run', and with the same APP.\n" + scenario::write_yaml(document);
    const std::string stem = std::filesystem::path(options_.save) / result.id;
    std::string path = stem + ".yaml";
    try {
      for (int number = 2; !write_new_file(path, text); ++number)
        path = fmt::format("{}-{}.yaml", stem, number);
      notes_.push_back("saved " + path);
    } catch (const InputError& error) {
      notes_.push_back(error.diagnostics().front().message);
    }
  }

  const StressOptions& options_;
  const scenario::ScenarioFile subject_;
  Session session_;
  std::vector<std::string> notes_;
  std::size_t applied_ = 0;
};

}  // namespace

int stress(const StressOptions& options) {
  if (options.run.suite.app.empty()) {
    throw InputError("there is no program to stress",
                     "add '-- APP ARGS...', with {port} for the port's address");
  }
  if (!options.length.empty()) parse_duration(Node::scalar(options.length));
  return Stress(options).run();
}

}  // namespace si2emu::cli
