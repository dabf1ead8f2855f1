#pragma once

#include "drivers/ascii/settings.hpp"
#include "drivers/driver.hpp"

namespace si2emu::drivers::ascii {

/// Cuts the incoming characters into telegrams. A telegram ends with its length, with its end
/// characters, or when ZVZ passes. A damaged one is read to its end, and then dropped whole.
class Receiver {
 public:
  Receiver(const Settings& settings, Link& link, Host& host);

  void add(Character character, Time now);
  void rub_out(Time now);
  /// A character has come that is not data.
  void keep_waiting(Time now);
  void on_break();
  /// Decides which code an overflow gets.
  void set_xoff_sent(bool sent);

  Time deadline() const { return timeout_; }
  void time_out();

 private:
  bool is_complete() const;
  void finish(Code code);
  void clear();

  const Settings& settings_;
  const Bytes end_;
  Link& link_;
  Host& host_;
  Bytes data_;  // After an overflow, only the last characters.
  std::size_t dropped_ = 0;
  Code error_ = ok;
  bool xoff_sent_ = false;
  bool last_filled_buffer_ = false;
  bool has_no_room_ = false;
  Time timeout_ = never;
};

}  // namespace si2emu::drivers::ascii
