#pragma once

#include <unistd.h>

#include <csignal>
#include <future>

#include "emulator/cli/terminal.hpp"
#include "emulator/inspect/console/console.hpp"

namespace si2emu::cli {

/// Runs a console beside an event loop, and stops the loop when the console ends.
class ConsoleThread {
 public:
  ConsoleThread(ports::EventLoop& loop, inspect::Endpoint endpoint, bool shows_traffic)
      : console_(std::move(endpoint), palette_for(STDOUT_FILENO), shows_traffic),
        result_(std::async(std::launch::async, [this, &loop] {
          const LoopStopper stopper{loop};
          return console_.run();
        })) {}
  ~ConsoleThread() { console_.stop(); }

  void on_signal(int number) {
    if (number == SIGINT) return console_.interrupt();
    console_.stop();
  }
  /// False if commands were piped in, and one has failed. Throws what the console has thrown.
  bool finish() { return result_.get() || console_.is_interactive(); }

 private:
  struct LoopStopper {
    ports::EventLoop& loop;
    ~LoopStopper() {
      loop.post([&stopped = loop] { stopped.stop(); });
    }
  };

  inspect::Console console_;
  std::future<bool> result_;
};

}  // namespace si2emu::cli
