#pragma once

#include "emulator/live/app_record.hpp"
#include "emulator/live/live_bench.hpp"
#include "emulator/live/outcome_reader.hpp"
#include "emulator/live/pilot.hpp"
#include "emulator/live/processes.hpp"

namespace si2emu::live {

/// One scenario in real time, with the user's program as the far end. It records, and judges
/// nothing.
class AppRun {
 public:
  /// All arguments must outlive it. `pilot` may be null. `on_done` comes once APP has ended. Throws
  /// `InputError`.
  AppRun(ports::EventLoop& loop, const scenario::Scenario& scenario, const AppOptions& options,
         line::Trace& trace, Pilot* pilot, const std::atomic<int>& interruptions,
         std::function<void()> on_done);
  ~AppRun();

  /// Ends the steps, and APP.
  void interrupt();
  /// After `on_done` or `interrupt`. Throws `InputError` if APP could not be started.
  AppRecord record() const;

 private:
  enum class Phase {
    awaiting_client,
    stepping,
    awaiting_exit,
    ending,
    without_app,
    taking_outcome,
    done
  };

  void start_app(ports::EventLoop& loop);
  void on_change();
  bool has_client();
  void keep_warning(const std::string& text);
  void on_client_activity(const PortBridge& bridge, PortBridge::Activity activity);
  const guests::System* guest() const { return guest_system(*scenario_.app); }
  bool has_shim() const { return options_.has_shim || (guest() != nullptr && guest()->needs_shim); }
  bool is_steered() const { return pilot_ != nullptr && pilot_->steers(); }
  bool stops_app() const { return options_.stop_app || scenario_.length; }
  void on_timer();
  void start_steps();
  void after_steps();
  bool has_run_enough();
  void check_progress();
  void tell_progress();
  void on_step_limit();
  void end_app(AppRecord::Stop why = AppRecord::Stop::in_order);
  void on_app_exit();
  void leave_real_time();
  void finish_without_app();
  void take_outcome();
  void finish();
  void stop_timers();
  void record_bench();
  void record_app();

  const scenario::Scenario& scenario_;
  const AppOptions& options_;
  Pilot* const pilot_;
  std::function<void()> on_done_;
  Phase phase_ = Phase::awaiting_client;
  bool saw_client_ = false;
  bool has_client_sent_ = false;
  Time steps_began_{};
  Time steps_ended_{};
  RestWatch rest_;
  const ports::WallClock::time_point open_by_ = ports::WallClock::now() + options_.open_timeout;
  std::optional<ports::WallClock::time_point> latest_start_;  // Unset until APP may be there.
  std::vector<Diagnostic> port_warnings_;
  scenario::Recorder recorder_;
  AppRecord record_;
  bool have_steps_outlived_app_ = false;
  Workplace workplace_{scenario_};
  const std::shared_ptr<const std::filesystem::path> tmp_ = workplace_.tmp();
  std::optional<OutcomeReader> outcome_reader_;
  steps::Script script_;
  LiveBench live_;
  std::vector<std::unique_ptr<Service>> services_;
  ports::Timer timer_;
  ports::Timer steps_done_;
  ports::Timer progress_check_;
  ports::Timer progress_report_;
  ports::Timer next_phase_;
  std::optional<Processes> processes_;
};

}  // namespace si2emu::live
