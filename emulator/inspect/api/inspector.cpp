#include "emulator/inspect/api/inspector.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/steps/messages.hpp"
#include "emulator/unit/description.hpp"
#include "emulator/unit/program_view.hpp"

namespace si2emu::inspect {
namespace {

constexpr std::size_t max_results = 10'000;
constexpr std::size_t max_watches = 100;
constexpr std::size_t max_waiters = 1000;

}  // namespace

Inspector::Inspector(ports::EventLoop& loop, live::LiveBench& live,
                     const scenario::Scenario& scenario)
    : live_(live),
      scenario_(scenario),
      recorder_(std::in_place, live.bench(), scenario),
      retirement_(loop, [this] { retire_finished_runs(); }) {
  live_.on_moved = [this] { on_moved(); };
}

Inspector::~Inspector() {
  live_.on_moved = {};
  for (Run& run : runs_) live_.remove(run.script);
}

std::size_t Inspector::plc_named(const std::string& name) {
  if (name.empty()) return 0;
  for (std::size_t plc = 0; plc < scenario_.setup.plcs.size(); ++plc) {
    if (to_lower(scenario_.setup.plcs[plc].name) == to_lower(name)) return plc;
  }
  throw InputError("there is no PLC named " + in_quotes(name));
}

unit::Unit& Inspector::unit(const std::string& name) {
  if (bench().units().empty()) throw InputError("there is no PLC, only a device");
  return bench().units()[plc_named(name)];
}

line::End& Inspector::end_of(std::size_t plc) {
  if (bench().units().empty()) return bench().line().near_end();
  const bench::Seat seat = scenario_.setup.seat_of(plc);
  return bench().line(seat.line).sender(seat.sends);
}

void Inspector::run(Steps steps, std::function<void(Outcome)> on_done) {
  const steps::Script script(*steps);
  Run& run = runs_.emplace_back(Run{std::move(steps), script, {}, std::move(on_done)});
  run.script.on_step_done = [this, &run](const steps::Step& step,
                                         const steps::StepContext& context) {
    on_step_done(run.outcome, step, context);
  };
  run.script.on_finished = [this] { retirement_.expire_in({}); };
  live_.start(run.script);
}

void Inspector::run_from_start(Steps steps, std::function<void(Outcome)> on_done) {
  run(std::move(steps), std::move(on_done));
  runs_.back().restarts = true;
}

void Inspector::on_step_done(Outcome& outcome, const steps::Step& step,
                             const steps::StepContext& context) {
  recorder_->add(step);
  if (outcome.results.size() == max_results) {
    ++outcome.results_left_out;
    return;
  }
  StepResult& result = outcome.results.emplace_back(
      StepResult{context.readings, context.received, "", context.bench.setup().records});
  if (!context.received) return;
  // A device may take a telegram too, and then there may be no PLC to name the code.
  result.received_in_words =
      context.bench.units().empty()
          ? result.records->show(context.received->message.data)
          : unit::describe(*context.received, context.plc().si2().profile().kbe, *result.records);
}

void Inspector::retire_finished_runs() {
  std::erase_if(runs_, [this](Run& run) {
    if (!run.script.finished()) return false;
    live_.remove(run.script);
    run.outcome.failure = run.script.failure();
    run.on_done(std::move(run.outcome));
    return true;
  });
}

void Inspector::abort(const Steps& steps) {
  for (Run& run : runs_) {
    if (run.steps == steps) run.script.abort("the client has gone");
  }
}

void Inspector::reset() {
  const auto waiting = std::ranges::find_if(
      runs_, [](const Run& run) { return run.restarts && !run.script.finished(); });
  std::list<Run> to_restart;
  if (waiting != runs_.end()) {
    live_.remove(waiting->script);
    to_restart.splice(to_restart.end(), runs_, waiting);
  }
  live_.reset([this] {
    recorder_.emplace(bench(), scenario_);
    for (const Watch& watch : watches_) trace_writers(watch.place);
  });
  for (Run& run : to_restart) run_from_start(std::move(run.steps), std::move(run.on_done));
}

void Inspector::watch(const steps::Place& place) {
  if (watches_.size() == max_watches)
    throw InputError(fmt::format("{} addresses are watched already", max_watches));
  watches_.push_back({place, place.read(bench())});
  trace_writers(place);
}

void Inspector::trace_writers(const steps::Place& place) {
  if (place.address() != nullptr) bench().units()[place.plc].cpu().tracer().watch(*place.address());
}

void Inspector::unwatch_all() {
  watches_.clear();
  for (unit::Unit& unit : bench().units()) unit.cpu().tracer().unwatch_all();
}

std::string Inspector::describe_change(const Watch& watch) {
  const std::string name = watch.place.name(scenario_.setup);
  const std::string value = watch.value ? watch.place.show(bench(), *watch.value) : "gone";
  if (watch.place.address() == nullptr) return name + " is now " + value;
  unit::Unit& unit = bench().units()[watch.place.plc];
  const auto writer = unit.cpu().tracer().take_writer(*watch.place.address(),
                                                      static_cast<Word>(watch.value.value_or(0)));
  const std::string& plc = unit.setup().name;
  return fmt::format("{}{}{} is now {}{}", plc, plc.empty() ? "" : " ",
                     with_symbol(unit.setup(), name), value,
                     writer ? ", written by " + describe_statement(unit, *writer) : "");
}

void Inspector::await_change(std::uint64_t known, std::function<void()> callback) {
  if (version_ > known) return callback();
  // Those of clients that have gone stay until the bench moves, which an idle one never does.
  if (waiters_.size() == max_waiters) on_moved();
  waiters_.push_back(std::move(callback));
}

void Inspector::on_moved() {
  for (Watch& watch : watches_) {
    const std::optional<std::int64_t> value = watch.place.read(bench());
    if (watch.value == value) continue;
    watch.value = value;
    bench().note("watch: " + describe_change(watch), line::Level::warning);
  }
  ++version_;
  for (; !waiters_.empty(); waiters_.pop_front()) waiters_.front()();
}

}  // namespace si2emu::inspect
