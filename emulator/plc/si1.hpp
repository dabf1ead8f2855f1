#pragma once

#include "drivers/as511/protocol.hpp"
#include "drivers/as511/server.hpp"
#include "emulator/plc/remote_access.hpp"

namespace si2emu::plc {

/// The first serial interface, which always serves a programmer.
class Si1 final : public drivers::Station {
 public:
  Si1(drivers::Link& link, RemoteAccess& access)
      : access_(access), server_(drivers::as511::Interface::si1, link, access) {
    link.set_format({});
    link.set_monitor(protocol_->monitor({}));
  }

  void receive(drivers::Character character, Time now) override {
    server_.receive(character, now);
    access_.settle(now);
  }
  void transmitter_empty(Time now) override { server_.transmitter_empty(now); }
  const drivers::Profile* speaks() const override { return &protocol_->profile(); }
  Time deadline() const override { return server_.deadline(); }
  void advance(Time now) override {
    server_.advance(now);
    access_.settle(now);
  }

 private:
  drivers::ProtocolPtr protocol_ = drivers::as511::configure();
  RemoteAccess& access_;
  drivers::as511::Server server_;
};

}  // namespace si2emu::plc
