#pragma once

#include "base/time.hpp"
#include "db1/clock.hpp"
#include "emulator/plc/blocks.hpp"
#include "emulator/plc/calendar.hpp"

namespace si2emu::plc {

/// The integrated clock. It runs on the bench's time. Once a second it shows itself in its area,
/// and takes the settings that the status word asks for. System data words 8-10 say where both are.
class Clock {
 public:
  Clock(Memory& memory, const Blocks& blocks, Time now)
      : memory_(memory), blocks_(blocks), last_second_(now) {}

  void set(const DateAndTime& time) { time_ = time; }
  /// Deletes the alarm, and applies what DB1 has for the clock.
  void restart(const std::optional<db1::clock::Settings>& settings, Time now);
  void set_running(bool is_running, Time now);

  /// Empty if there is none.
  std::span<Byte> area() const;
  /// When `update` is next wanted. In RUN it waits for the start of a cycle.
  Time deadline() const;
  void update(Time now);

 private:
  std::span<Byte> status_word() const;
  Word status() const;
  void set_status(Word status);
  bool has(db1::clock::Status bit) const { return (status() & bit) != 0; }

  void catch_up(Time now);
  void run_for(std::chrono::seconds time);
  bool is_alarm_time() const;
  bool set_time(ByteView setting);
  bool set_alarm(ByteView setting);
  bool set_hours(ByteView setting);
  void take_settings();
  void show(std::size_t word, ByteView bytes);

  Memory& memory_;
  const Blocks& blocks_;
  DateAndTime time_;
  Bytes alarm_;  // Empty if none is set.
  std::chrono::seconds operating_hours_{};
  std::int64_t correction_due_ = 0;  // In parts of a second, of which 30 days have one each second.
  Word own_status_ = 0;              // Stands in while there is no status word.
  Time last_second_;
  Time next_update_ = at_once;
  bool is_running_ = false;  // The PLC.
};

}  // namespace si2emu::plc
