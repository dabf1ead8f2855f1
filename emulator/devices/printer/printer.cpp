#include "emulator/devices/printer/printer.hpp"

namespace si2emu::devices::printer {

Printer::Printer(drivers::Link& link, PrinterOptions options)
    : link_(link), options_(std::move(options)), online_(options_.online) {}

void Printer::set_online(bool online, Time now) {
  online_ = online;
  react(now);
}

void Printer::receive(drivers::Character character, Time now) {
  if (character.is_break() || character.is(control::xon) || character.is(control::xoff)) return;
  if (buffer_.size() < options_.buffer) {
    buffer_.push_back(character.value);
  } else {
    ++lost_;
  }
  react(now);
}

void Printer::advance(Time now) {
  next_strike_ = never;
  if (online_ && !buffer_.empty()) {
    const std::string text = paper_.print(buffer_.front());
    if (options_.on_text) options_.on_text(text);
    buffer_.pop_front();
  }
  react(now);
}

void Printer::react(Time now) {
  if (!online_ || buffer_.empty()) {
    next_strike_ = never;
  } else if (next_strike_ == never) {
    next_strike_ = now + Duration(1s) / static_cast<int>(options_.speed);
  }
  const bool is_too_full =
      xoff_sent_ ? 4 * buffer_.size() > options_.buffer : 4 * buffer_.size() >= 3 * options_.buffer;
  if (const bool must_stop = !online_ || is_too_full; must_stop != xoff_sent_) {
    xoff_sent_ = must_stop;
    link_.note(!online_    ? "offline"
               : must_stop ? "the buffer is three quarters full"
                           : "ready for more");
    link_.transmit_one(must_stop ? control::xoff : control::xon, "");
  }
}

}  // namespace si2emu::devices::printer
