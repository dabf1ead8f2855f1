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

void Result::follow(steps::Script& script) {
  script.on_step_done = [this](const steps::Step& /*step*/, const steps::StepContext& context) {
    for (const steps::Reading& reading : context.readings) {
      if (readings.size() < max_readings) readings.push_back(reading.name + ": " + reading.shown);
      if (readings.size() == max_readings) readings.emplace_back("(further values are left out)");
    }
  };
}

void Result::judge(bench::Bench& bench, const steps::Script& script, bool strict) {
  if (script.was_interrupted()) return interrupt(*script.failure());
  if (script.failure()) return fail(*script.failure());
  if (!strict) return;
  // It claims nothing, so it fails nothing. But its author may believe that it does.
  for (unit::Unit& unit : bench.units()) {
    if (const Span* step = unit.mailboxes().jobs().unfinished_step()) {
      diagnostics.push_back({*step, "this telegram's send job had not ended when the scenario did",
                             "add 'plc.sent: ok' behind it, to test that it arrives",
                             Diagnostic::Severity::warning});
    }
  }
  for (Failure& leftover : steps::find_leftovers(bench)) fail(std::move(leftover));
}

void Result::close(bench::Bench& bench) {
  bench.trace().close_all();
  bench_time = bench.now().time_since_epoch();
  for (const unit::Unit& unit : bench.units()) {
    diagnostics.insert(diagnostics.end(), unit.warnings().begin(), unit.warnings().end());
    const std::string& cause = unit.plc().stop_cause();
    if (!cause.empty()) {
      const std::string& plc = unit.setup().name;
      notes.push_back(
          fmt::format("the PLC{} is in STOP: {}", plc.empty() ? "" : " " + in_quotes(plc), cause));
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
  if (!shows_traffic()) return;
  if (std::ranges::any_of(bench.lines(),
                          [](line::Line& line) { return line.cable().faults.used_random(); })) {
    notes.push_back(fmt::format("the random faults came from the seed {0}; --seed {0} repeats them",
                                bench.setup().seed));
  }
  const auto& events = bench.trace().events();
  traffic.assign(events.end() - static_cast<std::ptrdiff_t>(std::min(events.size(), traffic_shown)),
                 events.end());
}

}  // namespace si2emu::scenario
