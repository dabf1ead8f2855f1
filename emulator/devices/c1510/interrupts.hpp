#pragma once

#include <array>
#include <deque>

#include "emulator/devices/c1510/ram.hpp"

namespace si2emu::devices::c1510 {

/// Turns edges of the modules' four interrupt bits into entries in the RAM, one at a time.
class Interrupts {
 public:
  static constexpr std::size_t max_waiting = 256;

  /// `edges` has a byte for each bit: 1 is rising, 2 is falling, and 3 is both.
  void enable(Byte mask, ByteView edges) {
    on_rise_ = on_fall_ = 0;
    for (std::size_t bit = 0; bit < edges.size(); ++bit) {
      if ((edges[bit] & 1) != 0) on_rise_ |= mask & 1 << bit;
      if ((edges[bit] & 2) != 0) on_fall_ |= mask & 1 << bit;
    }
  }

  /// False if one had to be dropped.
  bool notice(Byte levels) {
    const Byte fired = (levels & ~levels_ & on_rise_) | (~levels & levels_ & on_fall_);
    levels_ = levels;
    if (fired == 0) return true;
    if (waiting_.size() == max_waiting) return false;
    waiting_.push_back(fired);
    return true;
  }

  void show_next(Ram& ram) {
    if (waiting_.empty() || ram[at::interrupts_in] != 0) return;
    ram.store(at::interrupts_in, waiting_.front());
    waiting_.pop_front();
  }

 private:
  Byte on_rise_ = 0;
  Byte on_fall_ = 0;
  Byte levels_ = 0;
  std::deque<Byte> waiting_;
};

}  // namespace si2emu::devices::c1510
