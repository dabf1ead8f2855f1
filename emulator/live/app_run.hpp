#pragma once

#include "emulator/live/live_bench.hpp"
#include "emulator/ports/app.hpp"
#include "emulator/scenario/result.hpp"
#include "emulator/scenario/scenario.hpp"

namespace si2emu::scenario {

struct AppOptions {
  /// Sets up something that serves APP beside the port, and tells APP of it through the command's
  /// environment. What it returns is kept for as long as the bench.
  using Service = std::function<std::shared_ptr<void>(ports::EventLoop&, bench::LiveBench&,
                                                      const Scenario&, ports::Command&)>;

  std::vector<std::string> arguments;  ///< `{port}` and `{si1}` are replaced in them.
  std::vector<std::string> environment;
  Duration timeout = 10min;            ///< For APP to exit after the last step.
  std::optional<Duration> step_limit;  ///< For all steps together.
  bool stop_app = false;
  bool strict = true;  ///< Whatever nothing took fails the scenario.
  std::vector<Service> services;
  std::function<void(std::string_view)> on_output;
};

/// One scenario in real time, with the user's program as the far end.
class AppRun {
 public:
  /// All arguments must outlive it. `on_done` comes once APP has ended. Throws `InputError`.
  AppRun(ports::EventLoop& loop, const Scenario& scenario, const AppOptions& options,
         line::Trace& trace, Result& result, const std::atomic<int>& interruptions,
         std::function<void()> on_done);
  ~AppRun();

  /// Ends APP, and the scenario too unless it has its verdict already.
  void interrupt();

 private:
  enum class Phase { awaiting_client, stepping, awaiting_exit, ending };

  ports::Command prepare(ports::EventLoop& loop, const Scenario& scenario);
  void keep_warning(const std::string& text);
  void on_client_activity(bool has_sent);
  void on_timer();
  void start_steps();
  void after_steps();
  void judge_and_end_app();
  void on_app_exit();
  void finish_without_app();

  const Scenario& scenario_;
  const AppOptions& options_;
  Result& result_;
  std::function<void()> on_done_;
  Phase phase_ = Phase::awaiting_client;
  bool saw_client_ = false;
  bench::Script script_;
  bench::LiveBench live_;
  std::vector<std::shared_ptr<void>> services_;
  ports::Timer timer_;
  ports::Timer steps_done_;
  std::optional<ports::App> app_;
};

}  // namespace si2emu::scenario
