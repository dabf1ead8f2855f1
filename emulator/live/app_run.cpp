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
      progress_report_(loop, [this] { tell_progress(); }) {
  bench::Bench& bench = live_.bench();
  if (options.waits_for_repetitions) {
    script_.has_grace = [&bench] { return bench.line().probe().monitor()->owes_repetition(); };
  }
  script_.on_step_done = [this](const steps::Step& step, const steps::StepContext& context) {
    recorder_.on_step_done(context);
    if (pilot_ != nullptr) pilot_->on_step_done(step, context);
  };
  script_.interruptions = &interruptions;
  script_.on_finished = [this] { steps_done_.expire_in({}); };
  if (pilot_ != nullptr) pilot_->board(bench, script_);
  for (PortBridge& bridge : live_.bridges()) {
    bridge.on_activity = [this, &bridge](auto activity) { on_client_activity(bridge, activity); };
    bridge.time_to_settle = std::max(bridge.time_to_settle, options.time_to_settle);
    if (!bridge.sees_client()) latest_start_ = ports::WallClock::now() + time_to_get_ready;
    bridge.on_warning = [this](const std::string& text) { keep_warning(text); };
  }
  live_.on_request = [this] {
    if (phase_ == Phase::awaiting_client) start_steps();
  };
  app_.emplace(loop, prepare(loop), [this] { on_app_exit(); }, options.on_output);
  timer_.expire_at(latest_start_.value_or(open_by_));
  if (options.on_progress) progress_report_.expire_in(1s);
}

AppRun::~AppRun() { live_.remove(script_); }

ports::Command AppRun::prepare(ports::EventLoop& loop) {
  ports::Command command{options_.arguments};
  if (options_.has_shim) command.environment = ports::environment_for_shim();
  for (const bench::LineSetup& line : scenario_.setup.lines) {
    const std::string placeholder = "{" + line.key + "}";
    const PortBridge* bridge = live_.bridge_of(line.key);
    if (bridge == nullptr && join(command.arguments, " ").find(placeholder) != std::string::npos) {
      throw InputError(scenario_.document.span, "this scenario has no port for " + placeholder,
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
        services_.emplace_back(make(loop, live_, scenario_))->environment_entry());
  }
  return command;
}

void AppRun::interrupt() {
  if (phase_ == Phase::ending) return;
  live_.act([this] { script_.interrupt(); });
  const bool has_its_verdict = !is_steered() && (script_.failure() || options_.stop_app);
  end_app(has_its_verdict ? AppRecord::Stop::in_order : AppRecord::Stop::interrupted);
}

AppRecord AppRun::record() const {
  if (start_error_) throw InputError(*start_error_);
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
  live_.start(script_);
  if (is_steered() || scenario_.length) progress_check_.expire_in(time_between_checks);
}

void AppRun::after_steps() {
  if (is_steered()) return;
  if (script_.failure() || (options_.stop_app && !scenario_.length)) return end_app();
  phase_ = Phase::awaiting_exit;
  steps_ended_ = live_.bench().now();
  timer_.expire_in(options_.timeout + scenario_.length.value_or(0s));
}

void AppRun::check_progress() {
  bool is_over = false;
  live_.act([&] {
    bench::Bench& bench = live_.bench();
    is_over = is_steered()
                  ? pilot_->is_over()
                  : phase_ == Phase::awaiting_exit &&
                        bench.now() >= steps_began_ + *scenario_.length && rest_.may_end(bench);
  });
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
  app_->stop();
}

void AppRun::on_app_exit() {
  if (app_->start_error() != 0) {
    start_error_.emplace(
        fmt::format("{} {}", in_quotes(options_.arguments.front()), app_->describe_exit()));
  } else if (phase_ != Phase::ending) {
    finish_without_app();
  }
  phase_ = Phase::ending;
  stop_timers();
  record_app();
  on_done_();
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
  if (pilot_ != nullptr) pilot_->on_end();
  bench.run(script_);
  for (PortBridge& bridge : live_.bridges()) {
    const line::Channel& rest = bench.line(bridge.line_index()).far_end().outgoing();
    while (rest.busy() && !bench.far_end(bridge.line_index()).is_occupied())
      bench.run_until(rest.deadline());
  }
  record_bench();
  if (steps_remained && record_.bench.steps == scenario::Record::Steps::failed) {
    record_.bench.evidence.hints.push_back("APP " + app_->describe_exit() +
                                           " before this step was met");
  }
}

void AppRun::stop_timers() {
  for (ports::Timer* timer : {&timer_, &steps_done_, &progress_check_, &progress_report_})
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
    if (probe.telegrams() > 0 && !bridge.has_seen_format() && bridge.sees_client())
      record_.format =
          bridge.is_pty() ? AppRecord::Format::hidden_by_pty : AppRecord::Format::hidden_by_port;
  }
}

void AppRun::record_app() {
  using enum AppRecord::Exit;
  record_.exit = app_->was_stopped()   ? stopped
                 : app_->succeeded()   ? success
                 : app_->has_crashed() ? signal
                                       : error;
  record_.exit_in_words = app_->describe_exit();
  scenario::Evidence& evidence = record_.bench.evidence;
  evidence.app_output = app_->output();
  evidence.app_left_at_once = !app_->was_stopped() && !has_client_sent_;
  if (!record_.was_heard) {
    evidence.hints.emplace_back(
        scenario_.setup.lines[bench::main_line].is_shared_memory
            ? "APP never changed a byte of the file, whose path replaces {port} in its arguments"
            : "APP never opened the port, whose address replaces {port} in its arguments and is in "
              "SI2EMU_PORT");
  }
  if (std::ranges::any_of(live_.bridges(), &PortBridge::is_pty) && !options_.has_shim &&
      ports::asks_for_shim(evidence.app_output)) {
    evidence.hints.emplace_back(
        "APP seems to want modem lines or parity, which a PTY lacks; --shim provides them");
  }
}

}  // namespace si2emu::live
