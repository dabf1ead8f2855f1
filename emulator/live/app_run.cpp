#include "emulator/live/app_run.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/ports/shim_loader.hpp"

namespace si2emu::live {
namespace {

// What APP gets where nobody can see whether it is ready, or if it never stops changing its
// settings.
constexpr Duration time_to_get_ready = 2s;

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
      steps_done_(loop, [this] { after_steps(); }) {
  result_.follow(script_);
  script_.interruptions = &interruptions;
  script_.on_finished = [this] { steps_done_.expire_in({}); };
  for (PortBridge& bridge : live_.bridges()) {
    bridge.on_activity = [this, &bridge](auto activity) { on_client_activity(bridge, activity); };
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
  if (!script_.failure() && !options_.stop_app) {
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
  const Duration settling = std::max(options_.time_to_settle, bridge.time_to_settle());
  timer_.expire_at(std::min(now + settling, *latest_start_));
}

void AppRun::on_timer() {
  if (phase_ == Phase::awaiting_client && latest_start_) return start_steps();
  if (phase_ == Phase::awaiting_client) {
    result_.fail(
        {.message = "APP did not open the port within " + show_duration(options_.open_timeout),
         .hint = "--open-timeout gives it longer"});
    return judge_and_end_app();
  }
  if (phase_ == Phase::stepping) {
    return live_.act([this] {
      script_.abort("the steps did not end within " + show_duration(*options_.step_limit));
    });
  }
  result_.fail({.message = fmt::format("APP was still running {} after the last step",
                                       show_duration(options_.timeout)),
                .hint = "--stop-app ends it after the last step; --timeout gives it longer"});
  judge_and_end_app();
}

void AppRun::start_steps() {
  phase_ = Phase::stepping;
  saw_client_ = saw_client_ || has_client();
  timer_.cancel();
  if (options_.step_limit) timer_.expire_in(*options_.step_limit);
  live_.start(script_);
}

void AppRun::after_steps() {
  if (script_.failure() || options_.stop_app) return judge_and_end_app();
  phase_ = Phase::awaiting_exit;
  timer_.expire_in(options_.timeout);
}

void AppRun::judge_and_end_app() {
  phase_ = Phase::ending;
  timer_.cancel();
  steps_done_.cancel();
  if (result_.status != scenario::Result::Status::interrupted)
    result_.judge(live_.bench(), script_, options_.strict);
  result_.close(live_.bench());
  result_.app_output = app_->output();
  app_->stop();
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
  // Through the API, APP can call on a station to speak for it.
  const bool has_called_station = live_.bench().far_end().is_occupied() &&
                                  !scenario_.setup.lines[bench::main_line].starts_occupied;
  const bool was_heard = saw_client_ || has_called_station;
  if (result_.status == scenario::Result::Status::passed && !was_heard &&
      (traits_of(scenario_.steps) & steps::tests_far_end) != 0) {
    result_.fail({"the steps were met, but with nobody at the far end"});
  }
  if (result_.shows_traffic() && !was_heard) {
    result_.notes.emplace_back(
        "APP never opened the port, whose address replaces {port} in its "
        "arguments and is in SI2EMU_PORT");
  }
  timer_.cancel();
  steps_done_.cancel();
  result_.app_output = app_->output();
  const bool has_pty = std::ranges::any_of(live_.bridges(), &PortBridge::is_pty);
  if (result_.shows_traffic() && has_pty && !options_.has_shim &&
      ports::asks_for_shim(result_.app_output)) {
    result_.notes.emplace_back(
        "APP seems to want modem lines or parity, which a PTY lacks; --shim provides them");
  }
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
  result_.judge(bench, script_, options_.strict);
  result_.close(bench);
}

}  // namespace si2emu::live
