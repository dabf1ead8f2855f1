#pragma once

#include "emulator/ports/port.hpp"

namespace si2emu::test {

/// Writes down what a port tells its listener.
struct PortLog : ports::PortListener {
  std::string log;

  void client_arrived() override {}
  void client_left() override {}
  void client_paused(bool /*paused*/) override {}
  void port_notice(std::string /*text*/) override {}
  void client_sent(ByteView bytes) override { log += "[" + to_hex(bytes) + "]"; }
  void client_configured(const ports::ClientSettings& settings) override {
    log += "[" + settings.conflicts_with({}) + "]";
  }
  void client_signalled(drivers::Character character) override {
    log += character.damaged() ? "[damaged " + to_hex(Bytes{character.value}) + "]"
           : character.mark == drivers::Character::Mark::break_begins ? "[break]"
                                                                      : "[end]";
  }
};

}  // namespace si2emu::test
