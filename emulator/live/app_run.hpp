#pragma once

#include "emulator/live/app_options.hpp"
#include "emulator/live/live_bench.hpp"
#include "emulator/live/trial.hpp"
#include "emulator/ports/app.hpp"
#include "emulator/scenario/result.hpp"
#include "emulator/scenario/scenario.hpp"

namespace si2emu::live {

/// One scenario in real time, with the user's program as the far end.
class AppRun {
 public:
  /// All arguments must outlive it. `on_done` comes once APP has ended. Throws `InputError`.
  AppRun(ports::EventLoop& loop, const scenario::Scenario& scenario, const AppOptions& options,
         line::Trace& trace, scenario::Result& result, const std::atomic<int>& interruptions,
         std::function<void()> on_done);
  ~AppRun();

  /// Ends APP, and the scenario too unless it has its verdict already.
  void interrupt();

 private:
  enum class Phase { awaiting_client, stepping, awaiting_exit, ending };

  ports::Command prepare(ports::EventLoop& loop, const scenario::Scenario& scenario);
  bool has_client();
  void keep_warning(const std::string& text);
  void on_client_activity(const PortBridge& bridge, PortBridge::Activity activity);
  bool stops_app() const { return options_.stop_app || scenario_.length; }
  void on_timer();
  void start_steps();
  void after_steps();
  void check_progress();
  bool is_at_rest();
  void on_budget_spent();
  void judge_and_end_app();
  void close_result();
  void judge_presence();
  void judge_findings();
  void on_app_exit();
  void finish_without_app();

  const scenario::Scenario& scenario_;
  const AppOptions& options_;
  scenario::Result& result_;
  std::function<void()> on_done_;
  Phase phase_ = Phase::awaiting_client;
  bool saw_client_ = false;
  bool has_client_sent_ = false;
  bool has_spent_budget_ = false;
  Time steps_began_{};
  Time restless_since_ = never;
  const ports::WallClock::time_point open_by_ = ports::WallClock::now() + options_.open_timeout;
  std::optional<ports::WallClock::time_point> latest_start_;  // Unset until APP may be there.
  steps::Script script_;
  LiveBench live_;
  std::deque<scenario::DialogueRecorder> recorders_;
  std::optional<Trial> trial_;
  std::vector<std::unique_ptr<Service>> services_;
  ports::Timer timer_;
  ports::Timer steps_done_;
  ports::Timer progress_check_;
  std::optional<ports::App> app_;
};

}  // namespace si2emu::live
