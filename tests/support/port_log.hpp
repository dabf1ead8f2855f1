#pragma once

#include "emulator/ports/port.hpp"

namespace si2emu::test {

/// Writes down what a port tells its listener.
struct PortLog : ports::PortListener {
  std::string log;

  void client_arrived() override {}
  void client_left() override {}
  void client_purged_output() override { log += "[purge output]"; }
  void client_purged_input() override { log += "[purge input]"; }
  void client_sent(ByteView bytes) override { log += "[" + to_hex(bytes) + "]"; }
  void client_configured(const ports::ClientSettings& settings) override {
    if (const std::string wrong = settings.conflicts_with({}); !wrong.empty())
      log += "[" + wrong + "]";
  }
  void client_signalled(drivers::Character character) override {
    using enum drivers::Character::Mark;
    if (character.is_break()) log += character.mark == break_begins ? "[break]" : "[end]";
    if (character.mark == parity_error) log += "[parity " + to_hex(Bytes{character.value}) + "]";
    if (character.mark == framing_error) log += "[framing " + to_hex(Bytes{character.value}) + "]";
  }
};

}  // namespace si2emu::test
