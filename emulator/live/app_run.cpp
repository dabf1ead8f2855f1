#include "emulator/live/app_run.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/ports/shim_loader.hpp"

namespace si2emu::live {
namespace {

// What APP gets where nobody can see whether it is ready, or if it never stops changing its
// settings.
constexpr Duration time_to_get_ready = 2s;
constexpr Duration time_between_checks = 50ms;
constexpr Duration max_wait_for_rest = 3s;

}  // namespace

AppRun::AppRun(ports::EventLoop& loop, const scenario::Scenario& scenario,
               const AppOptions& options, line::Trace& trace, scenario::Result& result,
               const std::atomic<int>& interruptions, std::function<void()> on_done)
    : scenario_(scenario),
      options_(options),
      result_(result),
      on_done_(std::move(on_done)),
      script_(scenario.steps),
      live_(loop, scenario.setup, trace),
      timer_(loop, [this] { on_timer(); }),
      steps_done_(loop, [this] { after_steps(); }),
      progress_check_(loop, [this] { check_progress(); }) {
  bench::Bench& bench = live_.bench();
  if (scenario.hardship) trial_.emplace(bench, *scenario.hardship, script_);
  if (options.waits_for_repetitions) {
    script_.has_grace = [&bench] { return bench.line().probe().monitor()->owes_repetition(); };
  }
  result_.follow(script_);
  script_.interruptions = &interruptions;
  script_.on_finished = [this] { steps_done_.expire_in({}); };
  for (PortBridge& bridge : live_.bridges()) {
    bridge.on_activity = [this, &bridge](auto activity) { on_client_activity(bridge, activity); };
    bridge.time_to_settle = std::max(bridge.time_to_settle, options.time_to_settle);
    recorders_.emplace_back(bench, bridge.line_index());
    if (!bridge.sees_client()) latest_start_ = ports::WallClock::now() + time_to_get_ready;
    bridge.on_warning = [this](const std::string& text) { keep_warning(text); };
  }
  live_.on_request = [this] {
    if (phase_ == Phase::awaiting_client) start_steps();
  };
  app_.emplace(loop, prepare(loop, scenario), [this] { on_app_exit(); }, options.on_output);
  timer_.expire_at(latest_start_.value_or(open_by_));
}

AppRun::~AppRun() { live_.remove(script_); }

ports::Command AppRun::prepare(ports::EventLoop& loop, const scenario::Scenario& scenario) {
  ports::Command command{options_.arguments};
  if (options_.has_shim) command.environment = ports::environment_for_shim();
  for (const bench::LineSetup& line : scenario.setup.lines) {
    const std::string placeholder = "{" + line.key + "}";
    const PortBridge* bridge = live_.bridge_of(line.key);
    if (bridge == nullptr && join(command.arguments, " ").find(placeholder) != std::string::npos) {
      throw InputError(scenario.document.span, "this scenario has no port for " + placeholder,
                       "both ends of that line are emulated");
    }
    if (bridge == nullptr) continue;
    const std::string address = bridge->port().address();
    command.environment.push_back("SI2EMU_" + to_upper(line.key) + "=" + address);
    for (std::string& argument : command.arguments)
      argument = replace_all(argument, placeholder, address);
  }
  for (const AppOptions::ServiceMaker& make : options_.services) {
    command.environment.push_back(
        services_.emplace_back(make(loop, live_, scenario))->environment_entry());
  }
  return command;
}

void AppRun::interrupt() {
  if (phase_ == Phase::ending) return;
  live_.act([this] { script_.interrupt(); });
  if (!script_.failure() && (!options_.stop_app || trial_)) {
    result_.interrupt({"the run was interrupted after the last step, while APP was still running"});
  }
  judge_and_end_app();
}

void AppRun::keep_warning(const std::string& text) {
  if (std::ranges::count(result_.diagnostics, text, &Diagnostic::message) != 0) return;
  result_.diagnostics.push_back({.message = text, .severity = Diagnostic::Severity::warning});
}

bool AppRun::has_client() {
  return std::ranges::any_of(live_.bridges(), [this](const PortBridge& bridge) {
    return live_.bench().far_end(bridge.line_index()).has_client();
  });
}

void AppRun::on_client_activity(const PortBridge& bridge, PortBridge::Activity activity) {
  using enum PortBridge::Activity;
  saw_client_ = saw_client_ || activity == sent || !options_.opens_port_unasked;
  has_client_sent_ = has_client_sent_ || activity == sent;
  if (phase_ != Phase::awaiting_client) return;
  if (activity == sent) return start_steps();
  if (!bridge.sees_client()) return;
  // Programs look for ports by opening and closing them.
  if (activity == left && !has_client()) {
    latest_start_.reset();
    return timer_.expire_at(open_by_);
  }
  const ports::WallClock::time_point now = ports::WallClock::now();
  if (!latest_start_) latest_start_ = now + time_to_get_ready;
  timer_.expire_at(std::min(now + bridge.time_to_settle, *latest_start_));
}

void AppRun::on_timer() {
  if (phase_ == Phase::awaiting_client && latest_start_) return start_steps();
  if (phase_ == Phase::awaiting_client) {
    result_.fail(
        {.message = "APP did not open the port within " + show_duration(options_.open_timeout),
         .hint = "--open-timeout gives it longer"});
    return judge_and_end_app();
  }
  if (phase_ == Phase::stepping || trial_) return on_budget_spent();
  result_.fail({.message = fmt::format("APP was still running {} after the last step",
                                       show_duration(options_.timeout)),
                .hint = "--stop-app ends it after the last step; --timeout gives it longer"});
  judge_and_end_app();
}

void AppRun::on_budget_spent() {
  live_.act();
  const Duration budget = options_.step_limit.value_or(options_.timeout);
  const line::Probe& probe = live_.bench().line().probe();
  const Duration patience = probe.monitor() != nullptr ? probe.monitor()->patience() : 0s;
  if (!trial_ && live_.bench().now() - probe.last_sent() > patience / 2) {
    return live_.act(
        [&] { script_.abort("the steps did not end within " + show_duration(budget)); });
  }
  has_spent_budget_ = true;
  result_.leave_undecided({.message = "APP was still at work after " + show_duration(budget),
                           .hint = "--timeout gives it longer"});
  judge_and_end_app();
}

void AppRun::start_steps() {
  phase_ = Phase::stepping;
  saw_client_ = saw_client_ || has_client();
  timer_.cancel();
  if (options_.step_limit) timer_.expire_in(*options_.step_limit);
  live_.act([this] {
    steps_began_ = live_.bench().now();
    for (line::Line& line : live_.bench().lines()) line.probe().port_settled();
    if (trial_) trial_->start();
  });
  live_.start(script_);
  if (trial_ || scenario_.length) progress_check_.expire_in(time_between_checks);
}

void AppRun::after_steps() {
  const bool has_failed = script_.failure() && !(trial_ && trial_->overrules_steps());
  if (has_failed || (options_.stop_app && !trial_ && !scenario_.length)) return judge_and_end_app();
  phase_ = Phase::awaiting_exit;
  timer_.expire_in(options_.timeout + scenario_.length.value_or(0s));
}

void AppRun::check_progress() {
  bool is_over = false;
  live_.act([&] { is_over = trial_ && trial_->is_over(); });
  const bool has_run_enough = phase_ == Phase::awaiting_exit && stops_app() &&
                              live_.bench().now() >= steps_began_ + scenario_.length.value_or(0s) &&
                              (!trial_ || trial_->has_seen_enough());
  if (is_over || (has_run_enough && is_at_rest())) return judge_and_end_app();
  progress_check_.expire_in(time_between_checks);
}

// A telegram that is under way when APP is ended would look like one that nothing has taken.
bool AppRun::is_at_rest() {
  bench::Bench& bench = live_.bench();
  restless_since_ = std::min(restless_since_, bench.now());
  const auto is_idle = [](line::Line& line) {
    return line.probe().monitor() == nullptr || line.probe().monitor()->is_idle();
  };
  const auto is_empty = [](unit::Unit& unit) { return unit.plc().si2().input_buffer().empty(); };
  return (std::ranges::all_of(bench.lines(), is_idle) &&
          std::ranges::all_of(bench.units(), is_empty)) ||
         bench.now() - restless_since_ >= max_wait_for_rest;
}

void AppRun::judge_and_end_app() {
  phase_ = Phase::ending;
  timer_.cancel();
  progress_check_.cancel();
  if (trial_) trial_->end();
  steps_done_.cancel();
  if (result_.status != scenario::Result::Status::interrupted && !has_spent_budget_)
    result_.judge(live_.bench(), script_, options_.minds_leftovers);
  close_result();
  app_->stop();
}

void AppRun::close_result() {
  live_.remove(script_);
  result_.close(live_.bench(), true);
  if (!options_.records_dialogue) return;
  for (const scenario::DialogueRecorder& recorder : recorders_)
    result_.dialogues.push_back(recorder.dialogue());
}

void AppRun::on_app_exit() {
  if (app_->start_error() != 0) {
    phase_ = Phase::ending;
    result_.refuse(InputError(
        fmt::format("{} {}", in_quotes(options_.arguments.front()), app_->describe_exit())));
  } else if (phase_ != Phase::ending) {
    finish_without_app();
  } else if (!app_->was_stopped() && !app_->succeeded()) {
    result_.fail({"APP " + app_->describe_exit()});
  }
  timer_.cancel();
  steps_done_.cancel();
  progress_check_.cancel();
  result_.app_output = app_->output();
  result_.app_was_stopped = app_->was_stopped();
  if (app_->start_error() == 0) {
    judge_presence();
    judge_findings();
  }
  on_done_();
}

void AppRun::judge_presence() {
  // Through the API, APP can call on a station to speak for it.
  const bool has_called_station = live_.bench().far_end().is_occupied() &&
                                  !scenario_.setup.lines[bench::main_line].starts_occupied;
  const bool was_heard = saw_client_ || has_called_station;
  const bool has_passed = result_.status == scenario::Result::Status::passed;
  // With shared memory, it is `check` and `until` that test APP.
  const bool tests_app = (traits_of(scenario_.steps) & steps::tests_far_end) != 0 ||
                         scenario_.setup.lines[bench::main_line].is_shared_memory;
  if (has_passed && !was_heard && tests_app) {
    result_.fail({"the steps were met, but with nobody at the far end"});
  } else if (has_passed && stops_app() && !scenario_.has_testing_steps() &&
             std::ranges::all_of(recorders_, &scenario::DialogueRecorder::is_empty)) {
    result_.fail({"no telegram got through, so nothing was tested"});
  }
  if (!result_.shows_traffic()) return;
  result_.app_left_at_once = !app_->was_stopped() && !has_client_sent_;
  if (!was_heard && scenario_.setup.lines[bench::main_line].is_shared_memory) {
    result_.notes.emplace_back(
        "APP never changed a byte of the file, whose path replaces {port} in its arguments");
  } else if (!was_heard) {
    result_.notes.emplace_back(
        "APP never opened the port, whose address replaces {port} in its "
        "arguments and is in SI2EMU_PORT");
  }
  if (std::ranges::any_of(live_.bridges(), &PortBridge::is_pty) && !options_.has_shim &&
      ports::asks_for_shim(result_.app_output)) {
    result_.notes.emplace_back(
        "APP seems to want modem lines or parity, which a PTY lacks; --shim provides them");
  }
}

void AppRun::judge_findings() {
  const bool has_succeeded = !app_->was_stopped() && app_->succeeded();
  if (!app_->was_stopped() && app_->has_crashed())
    result_.add_finding(drivers::rules::crash, "APP " + app_->describe_exit());
  for (line::Line& line : live_.bench().lines()) {
    const drivers::Monitor* monitor = line.probe().monitor();
    if (!has_succeeded || monitor == nullptr || monitor->visible_failure().empty()) continue;
    result_.add_finding(drivers::rules::false_success,
                        "APP exited with 0, although " + monitor->visible_failure());
    break;
  }
  if (trial_) trial_->judge(result_, has_succeeded);
  if (trial_ || options_.fails_on_findings) result_.hold_to_findings();
  if (options_.fails_on_warnings) result_.hold_to_warnings(live_.bench());
}

// Nothing can come from outside any more, so the remaining steps need not be waited for: in virtual
// time they are met or fail at once.
void AppRun::finish_without_app() {
  live_.detach();
  phase_ = Phase::ending;
  bench::Bench& bench = live_.bench();
  const bool steps_remained = !script_.finished();
  bench.note("APP " + app_->describe_exit());
  live_.remove(script_);
  if (trial_) trial_->end();
  bench.run(script_);
  for (PortBridge& bridge : live_.bridges()) {
    const line::Channel& rest = bench.line(bridge.line_index()).far_end().outgoing();
    while (rest.busy() && !bench.far_end(bridge.line_index()).is_occupied())
      bench.run_until(rest.deadline());
  }
  if (!app_->succeeded()) result_.fail({"APP " + app_->describe_exit()});
  if (steps_remained && script_.failure() && !script_.was_interrupted()) {
    result_.notes.push_back("APP " + app_->describe_exit() + " before this step was met");
  }
  result_.judge(bench, script_, options_.minds_leftovers);
  close_result();
}

}  // namespace si2emu::live
