#include "emulator/scenario/suite.hpp"

#include <algorithm>
#include <thread>

#include "emulator/scenario/yaml.hpp"

namespace si2emu::scenario {
namespace {

bool is_wanted(std::span<const std::string> filters, std::string_view name, std::string_view path) {
  return filters.empty() || std::ranges::any_of(filters, [&](const std::string& filter) {
           const std::string part = to_lower(filter);
           return to_lower(name).find(part) != std::string::npos ||
                  to_lower(path).find(part) != std::string::npos;
         });
}

const Node* cause_of_need(const Node& document) {
  for (const std::string_view key : {"app", "needs", "hardship", "for", "outcome", "steps"}) {
    if (const Node* node = document.find(key)) return node;
  }
  return &document;
}

// Gives a reason to skip it, or nothing. Throws `InputError`.
std::string fit_to_suite(Scenario& scenario, const ScenarioFile& file, const Suite& suite) {
  if (scenario.needs_app && !scenario.app) {
    if (!file.named) return "it needs an APP";
    cause_of_need(scenario.document)
        ->refuse("this scenario needs a program at the far end",
                 "give it 'app: [PROGRAM, ARGUMENT]', or add '-- APP ARGS...' to the command");
  }
  // An APP that is stopped has no exit status that could be the test.
  const bool stops_app = scenario.app && (suite.needs_testing_steps || scenario.length);
  if (stops_app && !suite.load.fails_on_findings && !scenario.hardship) scenario.require_a_test();
  // The clean run must hear its last telegram out, as a run of a given length does.
  if (stops_app && scenario.hardship) scenario.length = scenario.length.value_or(0s);
  if (suite.adapt_setup) suite.adapt_setup(scenario.setup);
  return "";
}

Judgement run_virtual(const Scenario& scenario, const Suite& suite,
                      const std::atomic<int>& interruptions) {
  try {
    line::Trace trace;
    if (suite.on_start) suite.on_start(scenario, trace);
    bench::Bench bench(scenario.setup, trace);
    Recorder recorder({.needs_traffic = suite.is_strict});
    steps::Script script(scenario.steps);
    script.interruptions = &interruptions;
    script.on_step_done = [&](const steps::Step& /*step*/, const steps::StepContext& context) {
      recorder.on_step_done(context);
    };
    bench.run(script);
    Record record = recorder.finish(bench, script);
    Verdict verdict = judge(record, {suite.is_strict, suite.is_strict});
    if (verdict.status == Status::passed) scenario.require_a_test();
    return {std::move(verdict), std::move(record.evidence)};
  } catch (const InputError& error) {
    return Judgement::of_bad_input(error);
  }
}

}  // namespace

void SuiteRun::run_virtually() {
  std::vector<std::jthread> helpers;
  for (std::size_t i = 1; i < std::min(suite_.jobs, suite_.files.size()); ++i) {
    helpers.emplace_back([this] { work_off_virtually(); });
  }
  work_off_virtually();
}

void SuiteRun::work_off_virtually() {
  while (std::optional<Entry> entry = read_next()) {
    if (entry->scenario && entry->scenario->app) {
      const std::scoped_lock lock(mutex_);
      const std::size_t index = entry->index;
      with_app_.emplace(index, *std::move(entry));
    } else {
      report(*entry, entry->scenario ? run_virtual(*entry->scenario, suite_, interruptions_)
                                     : entry->judgement);
    }
  }
}

std::optional<Entry> SuiteRun::take_entry() {
  if (with_app_.empty()) return read_next();
  Entry entry = std::move(with_app_.extract(with_app_.begin()).mapped());
  entry.started = std::chrono::steady_clock::now();
  return entry;
}

std::optional<Entry> SuiteRun::read_next() {
  Entry entry{next_++};
  if (entry.index >= suite_.files.size()) return std::nullopt;
  try {
    read(entry);
  } catch (const InputError& error) {
    entry.judgement = Judgement::of_bad_input(error);
  }
  if (entry.scenario && suite_.on_begin) std::call_once(begun_, suite_.on_begin);
  return entry;
}

void SuiteRun::read(Entry& entry) const {
  const ScenarioFile& file = suite_.files[entry.index];
  entry.name = file.path;
  Node document = parse_yaml(file.load());
  if (file.change) file.change(document);
  if (const Node* name = document.find("name"); name != nullptr && name->is_scalar())
    entry.name = name->text;
  if (!is_wanted(suite_.filters, entry.name, file.path)) return;
  std::string reason_to_skip = interruptions_ > 0 ? std::string(skipped_by_interruption)
                               : suite_.adapt     ? suite_.adapt(document)
                                                  : "";
  std::optional<Scenario> scenario;
  if (reason_to_skip.empty()) {
    scenario = read_scenario(std::move(document), suite_.load);
    reason_to_skip = fit_to_suite(*scenario, file, suite_);
  }
  if (reason_to_skip.empty()) {
    entry.name = scenario->name;
    entry.scenario = std::move(scenario);
  } else {
    entry.judgement = Judgement::of_skipping(std::move(reason_to_skip));
  }
}

void SuiteRun::report(const Entry& entry, std::optional<Judgement> judgement) {
  const ScenarioFile& file = suite_.files[entry.index];
  const std::string& id = file.id.empty() ? file.path : file.id;
  std::optional<Result> result;
  if (judgement) {
    const bool has_app = entry.scenario && entry.scenario->app;
    const auto known =
        entry.scenario ? std::span(entry.scenario->known) : std::span<const KnownFault>{};
    result = {entry.name,
              id,
              file.path,
              with_known_faults(std::move(judgement->verdict), known, id),
              std::move(judgement->evidence),
              std::chrono::steady_clock::now() - entry.started,
              has_app};
  }
  const std::scoped_lock lock(mutex_);
  waiting_[entry.index] = std::move(result);
  for (; waiting_.contains(reported_); waiting_.erase(reported_++)) {
    if (waiting_[reported_]) publish(*waiting_[reported_]);
  }
}

// A signal can fall between two scenarios, and the report must not look complete then.
void SuiteRun::publish(const Result& result) {
  if (result.verdict.skip_reason == skipped_by_interruption && !has_shown_interruption_) {
    return publish({result.name,
                    result.id,
                    result.path,
                    {Status::interrupted, {{"the run was interrupted before this scenario"}}}});
  }
  if (result.verdict.status == Status::interrupted) has_shown_interruption_ = true;
  suite_.on_result(result);
}

}  // namespace si2emu::scenario
