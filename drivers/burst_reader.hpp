#pragma once

#include "drivers/monitor.hpp"

namespace si2emu::drivers {

/// Reports what the PC hears as telegrams, for a monitor whose protocol does not say where all of
/// them end. A pause ends one.
class BurstReader {
 public:
  BurstReader(MonitorListener& listener, const LineFormat& format)
      : listener_(listener), pause_(20ms + 2 * format.character_time()) {}

  void add(Byte value, Time now);
  /// The next telegram is no answer.
  void mark_unasked() { is_unasked_ = true; }
  /// Reports the telegram, if one has begun.
  void end(bool is_sound = true);

  ByteView data() const { return data_; }
  Time deadline() const { return data_.empty() ? never : last_ + pause_; }

 private:
  MonitorListener& listener_;
  const Duration pause_;
  Bytes data_;
  Time last_{};
  bool is_unasked_ = false;
};

}  // namespace si2emu::drivers
