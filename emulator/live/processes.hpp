#pragma once

#include <array>

#include "emulator/live/plain_text.hpp"
#include "emulator/live/workplace.hpp"
#include "emulator/ports/app.hpp"

namespace si2emu::live {

/// APP and the scenario's commands as processes, with what they print. None outlives this.
class Processes final : public steps::Programs {
 public:
  static constexpr Duration longest_command = 30s;
  static constexpr std::size_t max_output = max_file_size;

  struct Hooks {
    std::function<void()> on_change;    ///< Something has happened that a step may wait for.
    std::function<void()> on_app_exit;  ///< But for a restart.
    std::function<void()> on_restart;   ///< The old APP is gone, and the new one is about to start.
    std::function<void(std::string_view)> on_output;
  };

  /// Starts APP. `workplace` must outlive it. Throws `InputError`.
  Processes(ports::EventLoop& loop, const Workplace& workplace, ports::Command app,
            bool watches_output, Duration time_to_settle, Hooks hooks);

  /// Ends APP and any command.
  void stop();
  const ports::App& app() const { return *app_; }
  /// The end of all that APP has printed.
  std::string last_output() const;
  /// Only its standard output, and only if that is watched. Nothing if it is longer than
  /// `max_output`.
  std::optional<std::string> standard_output() const;
  bool is_command_running() const { return command_ && !result_; }
  /// Set once a command could not be started.
  const std::optional<InputError>& start_error() const { return start_error_; }

  std::string_view unread_output() const override { return unread_; }
  void take_output(std::size_t size) override { unread_.erase(0, size); }
  void restart_app(bool kills) override;
  bool is_restarting() const override { return state_ == State::restarting; }
  Duration time_to_settle() const override { return time_to_settle_; }
  void start_command(const steps::CommandLine& command) override;
  const std::optional<steps::CommandResult>& command_result() const override { return result_; }

 private:
  enum class State { running, restarting, ended };

  void start_app();
  void on_app_output(std::string_view text, bool is_standard_error);
  void on_app_exit();
  void abort_command(std::string reason);
  void on_command_exit(const steps::CommandLine& command);

  ports::EventLoop& loop_;
  const Workplace& workplace_;
  const ports::Command app_command_;
  const bool watches_output_;
  const Duration time_to_settle_;
  const Hooks hooks_;
  State state_ = State::running;
  std::string last_output_;
  bool is_output_cut_ = false;
  std::string standard_output_;
  std::string unread_;
  std::array<PlainText, 2> filters_;
  std::optional<ports::App> app_;
  ports::Timer after_exit_;

  std::string command_output_;
  std::string command_errors_;
  std::string reason_to_abort_;
  std::optional<steps::CommandResult> result_;
  std::optional<InputError> start_error_;
  std::optional<ports::App> command_;
  ports::Timer command_limit_;
};

}  // namespace si2emu::live
