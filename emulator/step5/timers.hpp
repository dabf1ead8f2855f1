#pragma once

#include <array>

#include "base/time.hpp"
#include "emulator/plc/memory.hpp"
#include "emulator/step5/operations.hpp"

namespace si2emu::step5 {

/// The 128 timers. All of a timer's state is in its word in memory, but for when its next tick is:
///
///     15 running | 14 inverts | 13-12 time base | 11 start edge | 10 enable edge | 9-0 time left
///
/// Its output is "running", or the opposite if it inverts, as the two on-delays do.
class Timers {
 public:
  explicit Timers(plc::Memory& memory) : memory_(memory) {}

  bool output(Byte number) const;
  Word value(Byte number) const;
  /// With the time base, in the form that starts a timer.
  Word value_as_bcd(Byte number) const;

  /// One of the five ways to start, `reset` or `enable`. `preset` is as KT writes it.
  void apply(Action action, Byte number, bool rlo, Word preset);
  void advance(Time now);
  /// For a time in which the program was held.
  void postpone(Duration delay) {
    for (Time& tick : next_tick_) tick += delay;
  }

 private:
  Word word(Byte number) const { return memory_.word(plc::map::timers + 2 * number); }
  Word started(Byte number, Word preset, Word kind);

  plc::Memory& memory_;
  Time now_{};
  std::array<Time, plc::map::timer_count> next_tick_{};
};

}  // namespace si2emu::step5
