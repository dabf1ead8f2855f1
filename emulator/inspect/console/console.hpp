#pragma once

#include <atomic>

#include "emulator/inspect/console/http_client.hpp"
#include "emulator/inspect/console/line_editor.hpp"

namespace si2emu::inspect {

/// The console. It is a client of the HTTP API even inside `serve`, so it cannot delay the line.
class Console {
 public:
  /// On a terminal it edits lines and shows the traffic. Otherwise it just works off its input.
  Console(Endpoint endpoint, Palette palette, bool shows_traffic = true);

  /// Until the input ends. False if a command has failed. Throws `InputError` if the emulator goes.
  bool run();
  bool is_interactive() const { return is_interactive_; }

  // These may be called from another thread.
  void stop();
  /// Gives up the command that is waiting or, if there is none, stops.
  void interrupt();

 private:
  std::optional<std::string> next_line();
  bool execute(const std::string& line);
  bool save(const std::string& path);
  bool complete(HttpExchange& exchange);
  bool complain(const std::string& message);
  bool await(int fd);
  void follow_traffic(bool on);
  void show_traffic();
  void print(std::string_view text);

  const Endpoint endpoint_;
  const Palette palette_;
  const bool is_interactive_;
  const bool shows_traffic_;
  bool is_cut_off_ = false;
  ports::Descriptor wake_;
  std::atomic<bool> stopping_ = false;
  std::atomic<bool> is_busy_ = false;
  std::optional<LineEditor> editor_;
  std::optional<HttpExchange> traffic_;
  std::string piped_;
};

}  // namespace si2emu::inspect
