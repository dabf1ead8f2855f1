#include "emulator/scenario/record.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/steps/leftovers.hpp"

namespace si2emu::scenario {
namespace {

constexpr std::size_t traffic_shown = 16;
constexpr std::size_t max_readings = 1000;

void warn(Record& record, Span span, std::string message, std::string hint = {}) {
  record.evidence.diagnostics.push_back(
      {std::move(span), std::move(message), std::move(hint), Diagnostic::Severity::warning});
}

void record_steps(Record& record, const steps::Script& script) {
  using enum Record::Steps;
  record.steps = script.was_interrupted() ? interrupted
                 : script.failure()       ? failed
                 : script.finished()      ? met
                                          : unfinished;
  record.stuck_at = script.failure();
}

void record_leftovers(Record& record, bench::Bench& bench) {
  // It claims nothing, so it fails nothing. But its author may believe that it does.
  for (unit::Unit& unit : bench.units()) {
    if (const Span* step = unit.mailboxes().jobs().unfinished_step()) {
      warn(record, *step, "this telegram's send job had not ended when the scenario did",
           "add 'plc.sent: ok' behind it, to test that it arrives");
    }
  }
  record.leftovers = steps::find_leftovers(bench);
}

void record_stop(Record& record, const unit::Unit& unit) {
  const plc::Plc& plc = unit.plc();
  if (plc.stop_cause().empty()) return;
  const std::string& name = unit.setup().name;
  const std::string subject = name.empty() ? "the PLC" : "the PLC " + in_quotes(name);
  std::vector<std::string>& notes = record.evidence.notes;
  notes.push_back(fmt::format("{} is in STOP: {}", subject, plc.stop_cause()));
  if (!plc.stop_details().empty()) notes.push_back("at that stop: " + plc.stop_details());
  if (unit.is_stop_expected) return;
  warn(record, {}, subject + " has gone to STOP, and no step expects that",
       "if that is intended, add 'check: {mode: STOP}'");
  record.lapses.push_back({subject + " has gone to STOP, which --strict does not allow"});
}

void record_stations(Record& record, bench::Bench& bench) {
  std::vector<Diagnostic>& diagnostics = record.evidence.diagnostics;
  for (unit::Unit& unit : bench.units()) {
    std::ranges::move(unit.warnings(), std::back_inserter(diagnostics));
    std::ranges::move(unit.plant().idle_rules(), std::back_inserter(diagnostics));
    record_stop(record, unit);
  }
  if (std::ranges::any_of(bench.units(), &unit::Unit::has_db1_warnings))
    record.lapses.push_back({"DB1 has warnings, which --strict does not allow"});
  for (const auto& device : bench.devices()) {
    if (std::string text = device->warning(); !text.empty()) warn(record, {}, std::move(text));
  }
}

void record_line(Record& record, line::Line& line) {
  line.finish();
  std::ranges::copy(line.probe().findings(), std::back_inserter(record.findings));
  for (const line::Channel* channel : {&line.near_end().outgoing(), &line.near_end().incoming()}) {
    if (!channel->mismatch().empty()) record.evidence.notes.push_back(channel->mismatch());
  }
}

void record_traffic(Evidence& evidence, bench::Bench& bench) {
  const auto has_used_seed = [](line::Line& line) { return line.cable().faults.used_random(); };
  if (std::ranges::any_of(bench.lines(), has_used_seed)) {
    evidence.hints.push_back(fmt::format(
        "the random faults came from the seed {0}; --seed {0} repeats them", bench.setup().seed));
  }
  std::vector<line::Event>& traffic = evidence.traffic;
  traffic = line::fold_stray_bytes(line::fold_idle_frames(bench.trace()));
  if (traffic.size() > traffic_shown) traffic.erase(traffic.begin(), traffic.end() - traffic_shown);
}

}  // namespace

void Recorder::on_step_done(const steps::StepContext& context) {
  for (const steps::Reading& reading : context.readings) {
    if (readings_.size() < max_readings) readings_.push_back(reading.name + ": " + reading.shown);
    if (readings_.size() == max_readings) readings_.emplace_back("(further values are left out)");
  }
}

Record Recorder::finish(bench::Bench& bench, const steps::Script& script) {
  Record record{
      .evidence = {.readings = std::move(readings_), .bench_time = bench.now().time_since_epoch()}};
  record_steps(record, script);
  if (record.steps == Record::Steps::met && options_.minds_leftovers)
    record_leftovers(record, bench);
  record_stations(record, bench);
  for (line::Line& line : bench.lines()) record_line(record, line);
  bench.trace().close_all();
  if (options_.needs_traffic || record.stuck_at || !record.leftovers.empty())
    record_traffic(record.evidence, bench);
  return record;
}

}  // namespace si2emu::scenario
