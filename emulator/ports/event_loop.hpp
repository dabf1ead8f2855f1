#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "base/bytes.hpp"
#include "emulator/ports/descriptor.hpp"

namespace boost::asio {
class io_context;  // NOLINT(readability-identifier-naming)
}

/// The little of Asio that most code needs, without its headers. Everything here belongs to the
/// thread that runs the loop. An object may be destroyed from within its own callback, and none of
/// its callbacks comes after that.
namespace si2emu::ports {

using WallClock = std::chrono::steady_clock;

class EventLoop {
 public:
  EventLoop();
  ~EventLoop();

  void run();
  /// These two may be called from any thread.
  void stop();
  void post(std::function<void()> task);
  /// For SIGINT, SIGTERM and SIGHUP.
  void on_signal(std::function<void(int)> handler);

  boost::asio::io_context& context();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

class Timer {
 public:
  Timer(EventLoop& loop, std::function<void()> on_expiry);
  Timer(const Timer&) = delete;
  Timer& operator=(const Timer&) = delete;
  ~Timer() { cancel(); }  // NOLINT(bugprone-exception-escape): cancelling a timer cannot fail

  void expire_at(WallClock::time_point time);
  void expire_in(WallClock::duration delay) { expire_at(WallClock::now() + delay); }
  void cancel();
  /// `time_point::max()` if it is not running.
  WallClock::time_point expiry() const;

 private:
  struct State;
  std::shared_ptr<State> state_;
};

/// Reads and writes a descriptor without ever blocking.
class Stream {
 public:
  /// Output that the other side has not taken is kept up to this size.
  static constexpr std::size_t max_unsent = 1 << 16;

  Stream(EventLoop& loop, Descriptor descriptor, std::function<void(ByteView)> on_data,
         std::function<void()> on_end = {});
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream();

  int fd() const;
  /// False if the bytes had to be dropped, because the other side does not read.
  bool write(ByteView bytes);
  void discard_unsent();
  void set_reading(bool wanted);
  /// For a peer that may answer sooner than this thread could be put to sleep and woken.
  /// It never overtakes input that waits at `rival`, which must outlive it.
  void poll_after_input(const Stream* rival = nullptr);
  /// Hands over what can be read right now, up to a bound.
  void drain();

 private:
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace si2emu::ports
