#pragma once

#include "emulator/live/host.hpp"
#include "emulator/live/port_bridge.hpp"
#include "emulator/steps/script.hpp"

namespace si2emu::live {

/// A bench in real time, with a port for each line that has one. One timer waits for the next
/// deadline.
class LiveBench {
 public:
  /// `setup` and `trace` must outlive it. Throws `InputError`.
  LiveBench(ports::EventLoop& loop, const bench::Setup& setup, line::Trace& trace);

  /// To look at. Changes go through `act`.
  bench::Bench& bench() { return *bench_; }
  std::deque<PortBridge>& bridges() { return bridges_; }
  const HostWatch& host() const { return host_; }
  /// Null if there is no such line, or it has no port.
  PortBridge* bridge_of(std::string_view line_key);

  /// Brings the bench to the present, makes the change, and lets the bench react.
  void act(const std::function<void()>& change = {});

  /// Called after each `act`. It may look at the bench, and add to the trace.
  std::function<void()> on_moved;
  /// A service calls it before it works on a request.
  std::function<void()> on_request = [] {};

  /// The script must be removed before it is destroyed.
  void start(steps::Script& script);
  void remove(steps::Script& script);
  /// Builds the bench anew, with its clock and trace running on. Running scripts fail.
  /// `on_built` comes before the new bench has done anything.
  void reset(const std::function<void()>& on_built);
  /// Takes in what the client has still sent, and leaves the wall clock for good. From here on the
  /// owner moves the bench in virtual time.
  void detach();

 private:
  Time next_wake_up();
  Time present();
  void build(Time now);
  void flush();

  const bench::Setup& setup_;
  line::Trace& trace_;
  ports::WallClock::time_point epoch_ = ports::WallClock::now();
  ports::Timer timer_;
  HostWatch host_;
  std::deque<PortBridge> bridges_;
  std::optional<bench::Bench> bench_;
  std::vector<steps::Script*> scripts_;
  bool detached_ = false;
};

}  // namespace si2emu::live
