#include "emulator/live/app_run.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/ports/shim_loader.hpp"

namespace si2emu::live {
namespace {

using Outcome = scenario::OutcomeSetup;

// What APP gets where nobody can see whether it is ready, or if it never stops changing its
// settings.
constexpr Duration time_to_get_ready = 2s;
constexpr Duration time_between_checks = 50ms;

// Runs the steps, but only until one of them has started a command.
class UntilCommand final : public bench::Actor {
 public:
  UntilCommand(steps::Script& script, const Processes& processes)
      : script_(script), processes_(processes) {}

  bool finished() const override { return script_.finished() || processes_.is_command_running(); }
  Time deadline() const override { return script_.deadline(); }
  bool poll(bench::Bench& bench) override { return script_.poll(bench) || finished(); }

 private:
  steps::Script& script_;
  const Processes& processes_;
};

std::uint64_t telegrams_on(bench::Bench& bench) {
  std::uint64_t count = 0;
  for (line::Line& line : bench.lines()) count += line.probe().telegrams();
  return count;
}

}  // namespace

AppRun::AppRun(ports::EventLoop& loop, const scenario::Scenario& scenario,
               const AppOptions& options, line::Trace& trace, Pilot* pilot,
               const std::atomic<int>& interruptions, std::function<void()> on_done)
    : scenario_(scenario),
      options_(options),
      pilot_(pilot),
      on_done_(std::move(on_done)),
      recorder_({.minds_leftovers = options.minds_leftovers, .needs_traffic = true}),
      script_(scenario.steps),
      live_(loop, scenario.setup, trace),
      timer_(loop, [this] { on_timer(); }),
      steps_done_(loop, [this] { after_steps(); }),
      progress_check_(loop, [this] { check_progress(); }),
      progress_report_(loop, [this] { tell_progress(); }),
      next_phase_(loop,
                  [this] { phase_ == Phase::without_app ? finish_without_app() : finish(); }) {
  bench::Bench& bench = live_.bench();
  if (options.waits_for_repetitions) {
    script_.has_grace = [&bench] { return bench.line().probe().monitor()->owes_repetition(); };
  }
  script_.on_step_done = [this](const steps::Step& step, const steps::StepContext& context) {
    recorder_.on_step_done(context);
    if (pilot_ != nullptr) pilot_->on_step_done(step, context);
  };
  // APP may open its port only when a command has told it to.
  script_.may_begin = [this](const steps::Step& step) {
    return phase_ != Phase::awaiting_client || (step.kind->traits & steps::needs_no_port) != 0;
  };
  script_.interruptions = &interruptions;
  script_.on_finished = [this] { steps_done_.expire_in({}); };
  if (pilot_ != nullptr) pilot_->board(bench, script_);
  for (PortBridge& bridge : live_.bridges()) {
    bridge.on_activity = [this, &bridge](auto activity) { on_client_activity(bridge, activity); };
    if (guest() != nullptr)
      bridge.time_to_settle = guest()->time_to_settle.value_or(bridge.time_to_settle);
    if (!bridge.sees_client()) latest_start_ = ports::WallClock::now() + time_to_get_ready;
    bridge.on_warning = [this](const std::string& text) { keep_warning(text); };
  }
  live_.on_request = [this] {
    if (phase_ == Phase::awaiting_client) start_steps();
  };
  start_app(loop);
  timer_.expire_at(latest_start_.value_or(open_by_));
  if (options.on_progress) progress_report_.expire_in(1s);
  // Only what APP prints can show that it is ready for a command, as long as it has no port open.
  if (!scenario.steps.empty() && (scenario.steps.front().kind->traits & steps::reads_output) != 0)
    live_.start(script_);
}

AppRun::~AppRun() { live_.remove(script_); }

void AppRun::start_app(ports::EventLoop& loop) {
  Duration time_to_settle{};
  for (const PortBridge& bridge : live_.bridges()) {
    workplace_.add_port(scenario_.setup.lines[bridge.line_index()].key, bridge.port().address());
    time_to_settle = std::max(time_to_settle, bridge.time_to_settle);
  }
  for (const AppOptions::ServiceMaker& make : options_.services)
    workplace_.environment.push_back(
        services_.emplace_back(make(loop, live_, scenario_))->environment_entry());
  workplace_.copy_files();
  ports::Command command = workplace_.command_for_app(*options_.launcher);
  if (has_shim())
    std::ranges::move(ports::environment_for_shim(), std::back_inserter(command.environment));
  const std::optional<Outcome>& outcome = scenario_.outcome;
  if (outcome) outcome_reader_.emplace(*outcome, workplace_);
  const bool watches_output =
      (traits_of(scenario_.steps) & steps::reads_output) != 0 ||
      (outcome && std::holds_alternative<Outcome::StandardOutput>(outcome->source));
  const auto on_restart = [this] {
    for (PortBridge& bridge : live_.bridges()) bridge.port().drain();
  };
  script_.programs =
      &processes_.emplace(loop, workplace_, std::move(command), watches_output, time_to_settle,
                          Processes::Hooks{[this] { on_change(); }, [this] { on_app_exit(); },
                                           on_restart, options_.on_output});
}

void AppRun::on_change() {
  if (phase_ < Phase::ending) return live_.act();
  const bool awaits_command = phase_ == Phase::without_app || phase_ == Phase::taking_outcome;
  if (awaits_command && !processes_->is_command_running()) next_phase_.expire_in({});
}

void AppRun::interrupt() {
  if (phase_ == Phase::without_app || phase_ == Phase::taking_outcome) {
    processes_->stop();
    script_.interrupt();
    if (phase_ == Phase::without_app) record_bench();
    record_.stop = AppRecord::Stop::interrupted;
    return finish();
  }
  if (phase_ >= Phase::ending) return;
  live_.act([this] { script_.interrupt(); });
  const bool has_its_verdict =
      !is_steered() && (script_.failure() || (options_.stop_app && !scenario_.outcome));
  end_app(has_its_verdict ? AppRecord::Stop::in_order : AppRecord::Stop::interrupted);
}

AppRecord AppRun::record() const {
  if (processes_->start_error()) throw InputError(*processes_->start_error());
  const steps::CommandLine& command = scenario_.app->command;
  if (phase_ == Phase::done && processes_->app().start_error() != 0)
    throw InputError(
        command.span,
        fmt::format("{} {}", in_quotes(command.words.front()), processes_->app().describe_exit()),
        command.words.front().find('/') == std::string::npos
            ? "it is looked for in PATH; write ./ in front for a file in the working folder"
            : "");
  return record_;
}

void AppRun::keep_warning(const std::string& text) {
  if (std::ranges::count(port_warnings_, text, &Diagnostic::message) != 0) return;
  port_warnings_.push_back({.message = text, .severity = Diagnostic::Severity::warning});
}

bool AppRun::has_client() {
  return std::ranges::any_of(live_.bridges(), [this](const PortBridge& bridge) {
    return live_.bench().far_end(bridge.line_index()).has_client();
  });
}

void AppRun::on_client_activity(const PortBridge& bridge, PortBridge::Activity activity) {
  using enum PortBridge::Activity;
  saw_client_ =
      saw_client_ || activity == sent || guest() == nullptr || !guest()->opens_port_itself;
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
  if (phase_ == Phase::awaiting_client) return end_app(AppRecord::Stop::port_not_opened);
  if (phase_ == Phase::stepping) return on_step_limit();
  end_app(AppRecord::Stop::app_still_running);
}

void AppRun::on_step_limit() {
  live_.act();
  const line::Probe& probe = live_.bench().line().probe();
  const Duration patience = probe.monitor() != nullptr ? probe.monitor()->patience() : 0s;
  if (live_.bench().now() - probe.last_sent() <= patience / 2)
    return end_app(AppRecord::Stop::steps_too_long);
  live_.act([this] {
    script_.abort("the steps did not end within " + show_duration(*options_.step_limit));
  });
}

void AppRun::start_steps() {
  phase_ = Phase::stepping;
  saw_client_ = saw_client_ || has_client();
  timer_.cancel();
  if (options_.step_limit) timer_.expire_in(*options_.step_limit);
  live_.act([this] {
    steps_began_ = live_.bench().now();
    for (line::Line& line : live_.bench().lines()) line.probe().port_settled();
    if (pilot_ != nullptr) pilot_->on_start();
  });
  live_.remove(script_);
  live_.start(script_);
  if (is_steered() || stops_app()) progress_check_.expire_in(time_between_checks);
}

void AppRun::after_steps() {
  if (phase_ == Phase::awaiting_client) start_steps();
  if (is_steered()) return;
  if (script_.failure() || (options_.stop_app && !scenario_.length && !scenario_.outcome))
    return end_app();
  phase_ = Phase::awaiting_exit;
  steps_ended_ = live_.bench().now();
  if (!stops_app()) timer_.expire_in(options_.timeout);
}

bool AppRun::has_run_enough() {
  bench::Bench& bench = live_.bench();
  return phase_ == Phase::awaiting_exit &&
         bench.now() >= steps_began_ + scenario_.length.value_or(0s) &&
         bench.now() >= steps_ended_ + (scenario_.outcome ? time_to_store : 0s) &&
         rest_.may_end(bench);
}

void AppRun::check_progress() {
  bool is_over = false;
  live_.act([&] { is_over = is_steered() ? pilot_->is_over() : has_run_enough(); });
  if (is_over) return end_app();
  progress_check_.expire_in(time_between_checks);
}

void AppRun::tell_progress() {
  live_.act();
  const Time now = live_.bench().now();
  const bool awaits_exit = phase_ == Phase::awaiting_exit && !stops_app();
  options_.on_progress({now.time_since_epoch(), telegrams_on(live_.bench()),
                        awaits_exit ? std::optional(now - steps_ended_) : std::nullopt});
  progress_report_.expire_in(1s);
}

void AppRun::end_app(AppRecord::Stop why) {
  phase_ = Phase::ending;
  record_.stop = why;
  if (pilot_ != nullptr) pilot_->on_end();
  record_bench();
  stop_timers();
  processes_->stop();
}

void AppRun::on_app_exit() {
  if (processes_->app().start_error() != 0) return finish();
  if (phase_ == Phase::ending) return take_outcome();
  leave_real_time();
  finish_without_app();
}

void AppRun::leave_real_time() {
  live_.detach();
  phase_ = Phase::without_app;
  have_steps_outlived_app_ = !script_.finished();
  live_.bench().note("APP " + processes_->app().describe_exit());
  live_.remove(script_);
  if (pilot_ != nullptr) pilot_->on_end();
}

// Nothing can come from outside any more, so the remaining steps need not be waited for: in virtual
// time they are met or fail at once. Only a command still takes its time.
void AppRun::finish_without_app() {
  bench::Bench& bench = live_.bench();
  UntilCommand steps(script_, *processes_);
  bench.run(steps);
  stop_timers();
  if (!script_.finished() && processes_->is_command_running()) return;
  for (PortBridge& bridge : live_.bridges()) {
    const line::Channel& rest = bench.line(bridge.line_index()).far_end().outgoing();
    while (rest.busy() && !bench.far_end(bridge.line_index()).is_occupied())
      bench.run_until(rest.deadline());
  }
  record_bench();
  if (have_steps_outlived_app_ && record_.bench.steps == scenario::Record::Steps::failed)
    record_.bench.evidence.hints.push_back("APP " + processes_->app().describe_exit() +
                                           " before this step was met");
  take_outcome();
}

void AppRun::take_outcome() {
  if (!scenario_.outcome || record_.stop != AppRecord::Stop::in_order) return finish();
  const Outcome& outcome = *scenario_.outcome;
  if (const auto* command = std::get_if<steps::CommandLine>(&outcome.source)) {
    phase_ = Phase::taking_outcome;
    processes_->start_command(*command);
    return on_change();
  }
  outcome_reader_->read_into(record_, *processes_);
  finish();
}

void AppRun::finish() {
  const std::optional<steps::CommandResult>& result = processes_->command_result();
  if (phase_ == Phase::taking_outcome && result && record_.outcome) {
    record_.is_outcome_shared =
        !result->failure && record_.outcome == scenario_.outcome->lines_of(result->output);
  } else if (phase_ == Phase::taking_outcome && result) {
    record_.outcome_failure = result->failure;
    if (!result->failure) record_.outcome = scenario_.outcome->lines_of(result->output);
    if (record_.outcome && options_.looks_for_shared_outcome &&
        record_.stop == AppRecord::Stop::in_order) {
      workplace_.move_to_empty_folder();
      return take_outcome();
    }
  }
  phase_ = Phase::done;
  stop_timers();
  record_app();
  on_done_();
}

void AppRun::stop_timers() {
  for (ports::Timer* timer :
       {&timer_, &steps_done_, &progress_check_, &progress_report_, &next_phase_})
    timer->cancel();
}

void AppRun::record_bench() {
  bench::Bench& bench = live_.bench();
  live_.remove(script_);
  record_.bench = recorder_.finish(bench, script_);
  if (pilot_ != nullptr) pilot_->leave();
  scenario::Evidence& evidence = record_.bench.evidence;
  evidence.diagnostics.insert(evidence.diagnostics.begin(), port_warnings_.begin(),
                              port_warnings_.end());
  record_.host = live_.host().record();
  if (record_.host.doubted)
    evidence.notes.push_back("the host stalled, so this does not count: " +
                             record_.host.doubted->summary());
  // Through the API, APP can call on a station to speak for it.
  record_.was_heard = saw_client_ || (bench.far_end().is_occupied() &&
                                      !scenario_.setup.lines[bench::main_line].starts_occupied);
  record_.telegrams = telegrams_on(bench);
  for (const PortBridge& bridge : live_.bridges()) {
    const line::Probe& probe = bench.line(bridge.line_index()).probe();
    if (probe.monitor() == nullptr) continue;
    if (record_.visible_failure.empty())
      record_.visible_failure = probe.monitor()->visible_failure();
    if (probe.telegrams() > 0 && !bridge.has_seen_format() && bridge.sees_client() &&
        !scenario_.setup.lines[bridge.line_index()].is_shared_memory)
      record_.format =
          bridge.is_pty() ? AppRecord::Format::hidden_by_pty : AppRecord::Format::hidden_by_port;
  }
}

void AppRun::record_app() {
  using enum AppRecord::Exit;
  const ports::App& app = processes_->app();
  record_.exit = app.was_stopped()   ? stopped
                 : app.succeeded()   ? success
                 : app.has_crashed() ? signal
                                     : error;
  record_.exit_in_words = app.describe_exit();
  scenario::Evidence& evidence = record_.bench.evidence;
  evidence.app_output = processes_->last_output();
  evidence.folder = tmp_;
  evidence.app_left_at_once = !app.was_stopped() && !has_client_sent_;
  if (options_.stop_app && app.was_stopped() && pilot_ == nullptr)
    evidence.notes.push_back("APP was told to end, and then " + app.describe_exit());
  if (!record_.was_heard) {
    evidence.hints.emplace_back(
        scenario_.setup.lines[bench::main_line].is_shared_memory
            ? "APP never changed a byte of the file, whose path replaces {port} in its arguments"
            : "APP never opened the port, whose address replaces {port} in its arguments and is in "
              "SI2EMU_PORT");
  }
  if (std::ranges::any_of(live_.bridges(), &PortBridge::is_pty) && !has_shim() &&
      ports::asks_for_shim(evidence.app_output)) {
    evidence.hints.emplace_back(
        "APP seems to want modem lines or parity, which a PTY lacks; --shim provides them");
  }
}

}  // namespace si2emu::live
