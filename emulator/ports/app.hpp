#pragma once

#include <optional>

#include "emulator/ports/event_loop.hpp"
#include "emulator/ports/supervisor.hpp"

namespace si2emu::ports {

/// The user's program. Neither it nor its children outlive this object.
class App {
 public:
  static constexpr std::size_t max_output = 1 << 16;

  /// `on_exit` is called once, when the program and all its children have ended.
  App(EventLoop& loop, const Command& command, std::function<void()> on_exit,
      std::function<void(std::string_view)> on_output = {});
  App(const App&) = delete;
  App& operator=(const App&) = delete;
  ~App();

  /// SIGTERM to it and all its children, and SIGKILL a second later. The destructor kills at once.
  void stop();

  // These are for after the exit.
  bool succeeded() const { return ending_->start_error == 0 && ending_->status == 0; }
  /// Whether `stop` came before it had ended by itself.
  bool was_stopped() const { return ending_->stopped; }
  bool has_crashed() const;
  int start_error() const { return ending_->start_error; }
  /// `exited with status 3`
  std::string describe_exit() const;
  /// The last `max_output` bytes of its standard output and error.
  std::string output() const;

 private:
  void keep_output(std::string_view text);

  int supervisor_ = -1;
  std::optional<Ending> ending_;
  std::string output_;
  bool output_cut_ = false;
  std::optional<Stream> output_stream_;
  std::optional<Stream> socket_;
};

}  // namespace si2emu::ports
