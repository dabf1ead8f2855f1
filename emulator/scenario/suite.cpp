#include "emulator/scenario/suite.hpp"

#include <thread>

#include "emulator/scenario/yaml.hpp"

namespace si2emu::scenario {
namespace {

bool contains(std::string_view text, std::string_view part) {
  return to_lower(text).find(to_lower(part)) != std::string::npos;
}

const Node* cause_of_need(const Node& document) {
  for (const std::string_view key : {"needs", "hardship", "for", "steps"}) {
    if (const Node* node = document.find(key)) return node;
  }
  return &document;
}

// Gives a reason to skip it, or nothing. Throws `InputError`.
std::string fit_to_suite(Scenario& scenario, const ScenarioFile& file, const Suite& suite) {
  if (scenario.needs_app && !suite.load.has_app) {
    if (!file.named) return "it needs an APP";
    cause_of_need(scenario.document)
        ->refuse("this scenario needs a program at the far end",
                 "add '-- APP ARGS...' to the command");
  }
  // An APP that is stopped has no exit status that could be the test.
  const bool stops_app = suite.load.has_app && (suite.needs_testing_steps || scenario.length);
  if (stops_app && !suite.load.fails_on_findings && !scenario.hardship) scenario.require_a_test();
  if (suite.adapt_setup) suite.adapt_setup(scenario.setup);
  return "";
}

void run_virtual(Case& one, bool is_strict, const std::atomic<int>& interruptions) {
  try {
    bench::Bench bench(one.scenario->setup, one.trace);
    steps::Script script(one.scenario->steps);
    script.interruptions = &interruptions;
    one.result.follow(script);
    bench.run(script);
    one.result.judge(bench, script);
    one.result.close(bench, is_strict);
    if (is_strict) {
      one.result.hold_to_findings();
      one.result.hold_to_warnings(bench);
    }
    if (one.result.status == Result::Status::passed) one.scenario->require_a_test();
  } catch (const InputError& error) {
    one.result.refuse(error);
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

std::optional<std::size_t> SuiteRun::take_index() {
  const std::size_t index = next_++;
  return index < suite_.files.size() ? std::optional(index) : std::nullopt;
}

void SuiteRun::work_off_virtually() {
  while (const std::optional<std::size_t> index = take_index()) {
    Case one{*index};
    if (prepare(one)) run_virtual(one, suite_.is_strict, interruptions_);
    report(one);
  }
}

bool SuiteRun::prepare(Case& one) {
  const ScenarioFile& file = suite_.files[one.index];
  Result& result = one.result;
  result.name = result.path = file.path;
  result.id = file.id.empty() ? file.path : file.id;
  try {
    Node document = parse_yaml(file.load());
    if (file.change) file.change(document);
    if (const Node* name = document.find("name"); name != nullptr && name->is_scalar()) {
      result.name = name->text;
    }
    one.filtered_out = !contains(result.name, suite_.filter) && !contains(file.path, suite_.filter);
    if (one.filtered_out) return false;
    if (interruptions_ > 0) {
      result.skip_reason = skipped_by_interruption;
    } else if (suite_.adapt) {
      result.skip_reason = suite_.adapt(document);
    }
    if (result.skip_reason.empty()) one.scenario = read_scenario(std::move(document), suite_.load);
    if (one.scenario) result.skip_reason = fit_to_suite(*one.scenario, file, suite_);
  } catch (const InputError& error) {
    result.refuse(error);
    return false;
  }
  if (!result.skip_reason.empty()) {
    result.status = Result::Status::skipped;
    return false;
  }
  result.name = one.scenario->name;
  if (suite_.on_begin) std::call_once(begun_, suite_.on_begin);
  if (suite_.on_start) suite_.on_start(*one.scenario, one.trace);
  return true;
}

void SuiteRun::report(Case& one) {
  one.result.wall_time = std::chrono::steady_clock::now() - one.started;
  const std::scoped_lock lock(mutex_);
  waiting_[one.index] = one.filtered_out ? std::nullopt : std::optional(one.result);
  for (; waiting_.contains(reported_); waiting_.erase(reported_++)) {
    if (waiting_[reported_]) publish(*waiting_[reported_]);
  }
}

// A signal can fall between two scenarios, and the report must not look complete then.
void SuiteRun::publish(Result& result) {
  if (result.skip_reason == skipped_by_interruption && !has_shown_interruption_) {
    result.interrupt({"the run was interrupted before this scenario"});
  }
  if (result.status == Result::Status::interrupted) has_shown_interruption_ = true;
  suite_.on_result(result);
}

}  // namespace si2emu::scenario
