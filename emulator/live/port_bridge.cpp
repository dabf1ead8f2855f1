#include "emulator/live/port_bridge.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace si2emu::bench {
namespace {

using Mark = drivers::Character::Mark;

// Beyond this, a client that writes faster than the line is made to wait.
constexpr std::size_t max_backlog = 4096;
// A UART's FIFO hands characters over in groups, and some clients depend on that.
constexpr std::size_t max_group = 8;
constexpr Duration max_group_time = 20ms;

}  // namespace

PortBridge::PortBridge(ports::EventLoop& loop, const ports::PortSpec& spec, Act act)
    : act_(std::move(act)), port_(ports::open_port(loop, spec, *this)) {}

void PortBridge::attach(FarEnd& far_end) {
  far_end_ = &far_end;
  far_end.plug_in_port(*this);
  far_end.set_client(has_client_);
  output_.clear();
}

void PortBridge::receive(drivers::Character character, Time /*now*/) {
  if (!character.is_break()) {
    if (character.damaged())
      warn("a port cannot carry a parity error: the client gets the bare byte");
    return output_.push_back(character.value);
  }
  write_output();
  if (!port_->set_break(character.mark == Mark::break_begins)) {
    warn("this kind of port cannot carry BREAK: the client sees only a pause");
  }
}

void PortBridge::flush() {
  const line::Cable& cable = line().cable();
  if (format_ != cable.format) {
    format_ = cable.format;
    port_->set_format(cable.format);
    settings_checked_ = false;
  }
  const Time next_character = line().far_end().incoming().deadline();
  const bool more_follows = next_character <= cable.clock + cable.character_time;
  if (!more_follows || output_.size() >= max_group ||
      cable.character_time * (std::ssize(output_) + 1) > max_group_time) {
    write_output();
  }
  port_->set_reading(line().far_end().outgoing().backlog() < max_backlog);
}

void PortBridge::write_output() {
  if (output_.empty()) return;
  check_settings();
  if (!port_->write(output_))
    warn("the client does not read, so bytes from the PLC are being lost");
  output_.clear();
}

// Clients set one thing after the other, so the settings count only once bytes flow.
void PortBridge::check_settings() {
  if (settings_checked_) return;
  settings_checked_ = true;
  const drivers::LineFormat& format = line().cable().format;
  if (const std::string wrong = settings_.conflicts_with(format); !wrong.empty()) {
    warn(
        fmt::format("the client is set to {}, but the PLC to {}; on a real cable this may not work",
                    wrong, format.name()));
  }
}

void PortBridge::warn(const std::string& text) {
  if (last_warning_ == text) return;
  last_warning_ = text;
  line().cable().note("warning: " + text, drivers::Level::warning);
  if (on_warning) on_warning(text);
}

void PortBridge::client_arrived() {
  act_([this] {
    has_client_ = true;
    output_.clear();
    far_end_->set_client(true);
    line().cable().note("a client has opened the port", drivers::Level::normal);
  });
  if (on_activity) on_activity(false);
}

void PortBridge::client_left() {
  act_([this] {
    has_client_ = false;
    settings_ = {};
    last_warning_.clear();
    far_end_->set_client(false);
    line().cable().note("the client has closed the port", drivers::Level::normal);
  });
}

void PortBridge::client_configured(const ports::ClientSettings& settings) {
  settings_ = settings;
  settings_checked_ = false;
  if (on_activity) on_activity(false);
}

void PortBridge::client_sent(ByteView bytes) {
  if (on_activity) on_activity(true);
  act_([&] {
    check_settings();
    line().far_end().outgoing().queue({to_bytes(bytes)});
  });
}

void PortBridge::client_signalled(drivers::Character character) {
  const char* meaning = character.mark == Mark::break_begins ? "BREAK"
                        : character.mark == Mark::break_ends ? "end of BREAK"
                                                             : "";
  act_([&] {
    line().far_end().outgoing().queue({.bytes = {character.value},
                                       .meaning = meaning,
                                       .mark = character.mark,
                                       .immune = character.is_break()});
  });
}

void PortBridge::port_notice(std::string text) {
  act_([&] { line().cable().note(std::move(text), drivers::Level::warning); });
}

}  // namespace si2emu::bench
