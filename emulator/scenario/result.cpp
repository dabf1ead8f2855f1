#include "emulator/scenario/result.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/steps/leftovers.hpp"

namespace si2emu::scenario {
namespace {

constexpr std::size_t traffic_shown = 16;
constexpr std::size_t max_readings = 1000;

}  // namespace

void Result::refuse(const InputError& error) {
  status = Status::bad_input;
  diagnostics.insert(diagnostics.end(), error.diagnostics().begin(), error.diagnostics().end());
}

void Result::fail(Failure failure) {
  if (status != Status::interrupted) status = Status::failed;
  failures.push_back(std::move(failure));
}

void Result::interrupt(Failure where) {
  status = Status::interrupted;
  failures.push_back(std::move(where));
}

void Result::leave_undecided(Failure where) {
  if (status == Status::passed) status = Status::undecided;
  failures.push_back(std::move(where));
}

bool Result::has_error_finding() const {
  return std::ranges::any_of(findings,
                             [](const line::Finding& one) { return one.rule->is_error(); });
}

void Result::add_finding(const drivers::Rule& rule, std::string message) {
  findings.push_back({&rule, std::move(message), Time(bench_time), traffic});
}

void Result::hold_to_findings() {
  const auto error =
      std::ranges::find_if(findings, [](const line::Finding& one) { return one.rule->is_error(); });
  if (error == findings.end() && !doubt.empty() &&
      (status == Status::passed || status == Status::failed)) {
    // What has failed may have failed for the stall too.
    status = Status::undecided;
    failures.insert(failures.begin(), {.message = "the host was too busy for APP to be judged",
                                       .hint = "run it again with less load"});
  }
  if (error == findings.end() || status == Status::bad_input || status == Status::failed) return;
  has_failed_only_for_findings = status == Status::passed;
  if (status == Status::undecided) failures.clear();
  fail({fmt::format("{}: {}", error->rule->name, error->message)});
}

void Result::hold_to_warnings(bench::Bench& bench) {
  const auto has_warnings = [](const unit::Unit& unit) { return unit.has_db1_warnings(); };
  if (status != Status::bad_input && std::ranges::any_of(bench.units(), has_warnings))
    fail({"DB1 has warnings, which --strict does not allow"});
}

void Result::follow(steps::Script& script) {
  script.on_step_done = [this](const steps::Step& /*step*/, const steps::StepContext& context) {
    for (const steps::Reading& reading : context.readings) {
      if (readings.size() < max_readings) readings.push_back(reading.name + ": " + reading.shown);
      if (readings.size() == max_readings) readings.emplace_back("(further values are left out)");
    }
  };
}

void Result::judge(bench::Bench& bench, const steps::Script& script, bool minds_leftovers) {
  if (script.was_interrupted()) return interrupt(*script.failure());
  if (script.failure()) return fail(*script.failure());
  if (!minds_leftovers) return;
  // It claims nothing, so it fails nothing. But its author may believe that it does.
  for (unit::Unit& unit : bench.units()) {
    const Span* step = unit.mailboxes().jobs().unfinished_step();
    if (step != nullptr && script.finished()) {
      diagnostics.push_back({*step, "this telegram's send job had not ended when the scenario did",
                             "add 'plc.sent: ok' behind it, to test that it arrives",
                             Diagnostic::Severity::warning});
    }
  }
  for (Failure& leftover : steps::find_leftovers(bench)) fail(std::move(leftover));
}

void Result::close(bench::Bench& bench, bool may_yet_fail) {
  for (line::Line& line : bench.lines()) {
    line.finish();
    host_stalled = host_stalled || line.probe().has_stalled();
    if (line.probe().doubted_at() < doubted_at) {
      doubt = line.probe().doubt();
      doubted_at = line.probe().doubted_at();
    }
    findings.insert(findings.end(), line.probe().findings().begin(), line.probe().findings().end());
  }
  if (!doubt.empty()) notes.push_back("the host stalled, so this does not count: " + doubt);
  bench.trace().close_all();
  bench_time = bench.now().time_since_epoch();
  for (unit::Unit& unit : bench.units()) {
    std::ranges::move(unit.warnings(), std::back_inserter(diagnostics));
    std::ranges::move(unit.plant().idle_rules(), std::back_inserter(diagnostics));
    const std::string& cause = unit.plc().stop_cause();
    if (!cause.empty()) {
      const std::string& plc = unit.setup().name;
      notes.push_back(
          fmt::format("the PLC{} is in STOP: {}", plc.empty() ? "" : " " + in_quotes(plc), cause));
      if (!unit.plc().stop_details().empty())
        notes.push_back("at that stop: " + unit.plc().stop_details());
    }
  }
  for (const auto& device : bench.devices()) {
    if (std::string text = device->warning(); !text.empty())
      diagnostics.push_back(
          {.message = std::move(text), .severity = Diagnostic::Severity::warning});
  }
  for (line::Line& line : bench.lines()) {
    for (const line::Channel* channel :
         {&line.near_end().outgoing(), &line.near_end().incoming()}) {
      if (!channel->mismatch().empty()) notes.push_back(channel->mismatch());
    }
  }
  if (!shows_traffic() && !may_yet_fail) return;
  if (shows_traffic() && std::ranges::any_of(bench.lines(), [](line::Line& line) {
        return line.cable().faults.used_random();
      })) {
    notes.push_back(fmt::format("the random faults came from the seed {0}; --seed {0} repeats them",
                                bench.setup().seed));
  }
  traffic = line::fold_stray_bytes(line::fold_idle_frames(bench.trace()));
  if (traffic.size() > traffic_shown) traffic.erase(traffic.begin(), traffic.end() - traffic_shown);
}

}  // namespace si2emu::scenario
