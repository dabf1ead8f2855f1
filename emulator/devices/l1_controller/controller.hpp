#pragma once

#include "emulator/devices/l1_controller/controller_bus.hpp"
#include "emulator/devices/l1_controller/controller_request.hpp"

namespace si2emu::devices::l1_controller {

/// Process-Informatik's L1 controller, which runs the bus by itself and lets a PC take part. This
/// is its side towards the PC, whose protocol is the published one:
///
///     PC:          STX       request [checksum] ETX
///     controller:       ENQ                          answer [checksum] ETX    (to queries only)
///
/// In interrupt mode the controller also sends STX, waits for ENQ, and sends new data unasked.
class Controller final : public drivers::Station {
 public:
  Controller(bool with_checksum, ControllerBus::Role role, drivers::Link& pc, drivers::Link& bus,
             Time now);

  /// The station for the bus. Its deadlines are among the controller's.
  drivers::Station& bus_side() { return bus_; }
  const ControllerBus& bus() const { return bus_; }
  /// All that was not saved with `F!` is lost.
  void power_cycle(Time now);

  void receive(drivers::Character character, Time now) override;
  Time deadline() const override;
  void advance(Time now) override;

 private:
  enum class State { idle, reading, discarding, interrupting };
  struct Configuration {
    ControllerBus::Role role;
    bool interrupts = false;
  };

  void on_request_character(drivers::Character character, Time now);
  void carry_out(const ControllerRequest& request, Time now);
  void answer(std::string_view head, ByteView rest = {});
  void answer_list(std::string_view head, ByteView list);
  void answer_status(Byte station);
  void answer_data(Byte station);
  void report_next_change();
  bool wants_to_interrupt() const {
    return interrupts_ && state_ == State::idle && bus_.changes() != 0;
  }

  const bool with_checksum_;
  drivers::Link& pc_;
  ControllerBus bus_;
  bool interrupts_ = false;
  Configuration saved_;
  State state_ = State::idle;
  Bytes request_;
  Time timeout_ = never;
  Time last_received_{};
  Byte last_reported_ = l1::last_slave;
};

}  // namespace si2emu::devices::l1_controller
