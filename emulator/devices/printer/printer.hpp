#pragma once

#include <deque>
#include <functional>

#include "drivers/link.hpp"
#include "emulator/devices/printer/paper.hpp"

namespace si2emu::devices::printer {

struct PrinterOptions {
  std::size_t buffer = 2048;  ///< Characters.
  std::size_t speed = 400;    ///< Characters a second.
  bool online = true;
  /// Hears each piece of text as it is printed.
  std::function<void(std::string_view)> on_text;
};

/// A serial printer. It sends XOFF when its buffer is three quarters full or it goes offline, and
/// XON when it is online with no more than a quarter.
class Printer final : public drivers::Station {
 public:
  Printer(drivers::Link& link, PrinterOptions options);

  const Paper& paper() const { return paper_; }
  bool is_online() const { return online_; }
  void set_online(bool online, Time now);
  std::size_t buffered() const { return buffer_.size(); }
  /// Characters that came while the buffer was full.
  std::uint64_t lost() const { return lost_; }

  void receive(drivers::Character character, Time now) override;
  Time deadline() const override { return next_strike_; }
  void advance(Time now) override;

 private:
  void react(Time now);

  drivers::Link& link_;
  const PrinterOptions options_;
  Paper paper_;
  std::deque<Byte> buffer_;
  Time next_strike_ = at_once;
  std::uint64_t lost_ = 0;
  bool online_;
  bool xoff_sent_ = false;
};

}  // namespace si2emu::devices::printer
