#pragma once

#include "drivers/l1/controller.hpp"
#include "emulator/line/bus.hpp"
#include "emulator/unit/unit.hpp"

namespace si2emu::bench {

/// The L1 bus, with the controller that joins it to the PC's line.
class L1Network {
 public:
  L1Network(const Setup& setup, const Time& clock, line::Trace& trace);

  line::Line& line() { return line_; }
  line::Bus& bus() { return bus_; }
  /// Once the PLCs are on the bus. The controller starts out set up to talk to them.
  void connect(const std::deque<Unit>& units, line::Line& pc_line, bool with_checksum);
  drivers::l1::Controller& controller() { return *controller_; }

 private:
  line::Line line_;
  line::Bus bus_{line_.plc_end()};
  std::optional<drivers::l1::Controller> controller_;
};

}  // namespace si2emu::bench
