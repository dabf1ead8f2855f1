#include "emulator/live/app_record.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace si2emu::live {
namespace {

using scenario::Status;
using scenario::Verdict;
using Exit = AppRecord::Exit;
using Stop = AppRecord::Stop;

std::optional<Failure> failure_of_exit(const AppRecord& record) {
  if (record.exit != Exit::error && record.exit != Exit::signal) return std::nullopt;
  return Failure{"APP " + record.exit_in_words};
}

std::optional<Failure> failure_of_stop(Stop stop, const AppOptions& options) {
  if (stop == Stop::port_not_opened) {
    return Failure{
        .message = "APP did not open the port within " + show_duration(options.open_timeout),
        .hint = "--open-timeout gives it longer"};
  }
  if (stop != Stop::app_still_running) return std::nullopt;
  return Failure{.message = fmt::format("APP was still running {} after the last step",
                                        show_duration(options.timeout)),
                 .hint = fmt::format("{} ends an APP that never exits; --timeout gives it longer",
                                     options.option_to_stop_app)};
}

std::optional<Failure> failure_of_outcome(const AppRecord& record,
                                          const scenario::Scenario& scenario) {
  if (!record.outcome || !scenario.outcome->expected) return record.outcome_failure;
  const auto difference =
      scenario::OutcomeDifference::between(*scenario.outcome->expected, *record.outcome);
  if (difference.is_empty()) return std::nullopt;
  return Failure{.message = "the outcome is not as expected: " + difference.summary(),
                 .details = difference.details(),
                 .span = scenario.outcome->span};
}

drivers::Harm harm_of_outcome(const AppRecord& record, const scenario::Scenario& scenario) {
  if (record.outcome_failure) return drivers::Harm::anything;
  if (!record.outcome || !scenario.outcome->expected) return drivers::Harm::none;
  return scenario::OutcomeDifference::between(*scenario.outcome->expected, *record.outcome).harm();
}

// For a run in which nothing has failed.
std::optional<Failure> lack_of_test(const AppRecord& record, const scenario::Scenario& scenario) {
  // With shared memory, it is `check` and `until` that test APP.
  const bool tests_app = (traits_of(scenario.steps) & steps::tests_far_end) != 0 ||
                         scenario.setup.lines[bench::main_line].is_shared_memory;
  if (tests_app && !record.was_heard)
    return Failure{"the steps were met, but with nobody at the far end"};
  if (record.exit == Exit::stopped && !scenario.has_testing_steps() && record.telegrams == 0)
    return Failure{"no telegram got through, so nothing was tested"};
  return std::nullopt;
}

// With the findings that APP's exit brings.
scenario::Record whole_record(const AppRecord& record) {
  scenario::Record whole = record.bench;
  if (record.exit == Exit::signal)
    whole.findings.push_back(record.finding(drivers::rules::crash, "APP " + record.exit_in_words));
  if (record.exit == Exit::success && !record.visible_failure.empty()) {
    whole.findings.push_back(record.finding(
        drivers::rules::false_success, "APP exited with 0, although " + record.visible_failure));
  }
  return whole;
}

}  // namespace

line::Finding AppRecord::finding(const drivers::Rule& rule, std::string message) const {
  return {&rule, std::move(message), Time(bench.evidence.bench_time), bench.evidence.traffic};
}

std::vector<Failure> AppRecord::failures() const {
  std::vector<Failure> all = scenario::failures_of_steps(bench);
  if (const std::optional<Failure> failure = failure_of_exit(*this))
    all.insert(all.begin(), *failure);
  return all;
}

std::optional<Verdict> interruption_of(const AppRecord& record) {
  if (record.bench.steps == scenario::Record::Steps::interrupted)
    return Verdict{Status::interrupted, {*record.bench.stuck_at}, record.bench.findings};
  if (record.stop != Stop::interrupted) return std::nullopt;
  return Verdict{Status::interrupted,
                 {{"the run was interrupted after the last step, while APP was still running"}},
                 record.bench.findings};
}

// What has failed may have failed for the stall too.
Verdict spoiled_by_host(const AppRecord& record, std::vector<line::Finding> findings) {
  std::vector<Failure> failures = record.failures();
  failures.insert(failures.begin(), {.message = "the host was too busy for APP to be judged",
                                     .hint = "run it again with less load"});
  return {Status::undecided, std::move(failures), std::move(findings)};
}

Verdict judge(const AppRecord& record, const scenario::Scenario& scenario,
              const AppOptions& options) {
  if (std::optional<Verdict> verdict = interruption_of(record)) return *std::move(verdict);
  const scenario::Record whole = whole_record(record);
  const bool has_error = std::ranges::any_of(whole.findings, &line::Finding::is_error);
  const bool counts_findings = options.strictness.error_findings;
  if (record.stop == Stop::steps_too_long && !(has_error && counts_findings)) {
    return {Status::undecided,
            {{.message = "APP was still at work after " + show_duration(*options.step_limit),
              .hint = "--timeout gives it longer"}},
            whole.findings};
  }
  if (record.host.doubted && counts_findings && !has_error)
    return spoiled_by_host(record, whole.findings);
  std::vector<Failure> others;
  for (const auto& failure : {failure_of_stop(record.stop, options), failure_of_exit(record)}) {
    if (failure) others.push_back(*failure);
  }
  const bool has_failed = !others.empty() || !scenario::failures_of_steps(whole).empty();
  const drivers::Harm harm = harm_of_outcome(record, scenario);
  std::optional<Failure> failure = has_failed ? std::nullopt : lack_of_test(record, scenario);
  // Behind another failure, lines that are missing say nothing new.
  if (!failure && (!has_failed || harm > drivers::Harm::loss))
    failure = failure_of_outcome(record, scenario);
  if (failure) others.push_back(*failure);
  return scenario::judge(whole, options.strictness, std::move(others), harm);
}

}  // namespace si2emu::live
