#pragma once

#include "emulator/live/port_bridge.hpp"
#include "emulator/steps/script.hpp"

namespace si2emu::bench {

/// A bench in real time, with a port at its far end. One timer waits for the next deadline.
class LiveBench {
 public:
  /// `setup` and `trace` must outlive it. `si1` is used if the setup has that line. Throws
  /// `InputError`.
  LiveBench(ports::EventLoop& loop, const Setup& setup, line::Trace& trace,
            const ports::PortSpec& port, const ports::PortSpec& si1 = {});

  /// To look at. Changes go through `act`.
  Bench& bench() { return *bench_; }
  PortBridge& bridge() { return bridges_.front(); }
  /// Null if SI1 has no port.
  PortBridge* si1_bridge() { return bridges_.size() > 1 ? &bridges_.back() : nullptr; }
  std::deque<PortBridge>& bridges() { return bridges_; }

  /// Brings the bench to the present, makes the change, and lets the bench react.
  void act(const std::function<void()>& change = {});

  /// Called after each `act`. It may look at the bench, and add to the trace.
  std::function<void()> on_moved;

  /// The script must be removed before it is destroyed.
  void start(Script& script);
  void remove(Script& script);
  /// Builds the bench anew, with its clock and trace running on. Running scripts fail.
  /// `on_built` comes before the new bench has done anything.
  void reset(const std::function<void()>& on_built);
  /// Takes in what the client has still sent, and leaves the wall clock for good. From here on the
  /// owner moves the bench in virtual time.
  void detach();

 private:
  Time present();
  void build(Time now);
  void flush();

  const Setup& setup_;
  line::Trace& trace_;
  ports::WallClock::time_point epoch_ = ports::WallClock::now();
  ports::Timer timer_;
  std::deque<PortBridge> bridges_;
  std::optional<Bench> bench_;
  std::vector<Script*> scripts_;
  bool detached_ = false;
};

}  // namespace si2emu::bench
