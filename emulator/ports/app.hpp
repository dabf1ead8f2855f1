#pragma once

#include <optional>

#include "emulator/ports/event_loop.hpp"
#include "emulator/ports/supervisor.hpp"

namespace si2emu::ports {

/// A program of the user's. Neither it nor its children outlive this object.
class App {
 public:
  /// Where its standard output goes.
  enum class Output {
    with_errors,  ///< Into one pipe, so that the two keep their order.
    pipe,
    terminal,  ///< So that it is not held back in a buffer.
  };
  /// With `with_errors`, all counts as standard error.
  using OnOutput = std::function<void(std::string_view text, bool is_standard_error)>;

  /// `on_exit` is called once, when the program and all its children have ended.
  App(EventLoop& loop, const Command& command, Output output, std::function<void()> on_exit,
      const OnOutput& on_output);
  App(const App&) = delete;
  App& operator=(const App&) = delete;
  ~App();

  /// SIGTERM to it and all its children, and SIGKILL a second later. The destructor kills at once.
  void stop();
  void kill();

  // These are for after the exit.
  bool succeeded() const { return ending_->start_error == 0 && ending_->status == 0; }
  /// Whether `stop` came before it had ended by itself.
  bool was_stopped() const { return ending_->stopped; }
  bool has_crashed() const;
  int start_error() const { return ending_->start_error; }
  /// `exited with status 3`
  std::string describe_exit() const;

 private:
  int supervisor_ = -1;
  std::optional<Ending> ending_;
  std::optional<Stream> output_;
  std::optional<Stream> errors_;
  std::optional<Stream> socket_;
};

}  // namespace si2emu::ports
