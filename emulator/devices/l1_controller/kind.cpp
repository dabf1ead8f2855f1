#include "emulator/devices/l1_controller/l1_controller.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace si2emu::bench {
namespace {

// A PLC that has not started yet has its number only in DB1.
Byte station_of(const Unit& unit) {
  namespace layout = db1::system_data;
  const plc::Plc& plc = unit.plc();
  const bool has_started = plc.mode() == plc::Mode::run;
  const db1::Result db1 = plc.interpret_db1();
  const ByteView words =
      has_started ? plc.memory().range(plc::map::system_word(layout::first_word), layout::size)
                  : db1.system_data;
  if (words[layout::driver_number] != 0 || words[layout::slave_number] > drivers::l1::last_slave ||
      std::ranges::all_of(words.subspan(layout::l1_mailboxes.kbe), [](Byte b) { return b == 0; })) {
    throw InputError(unit.setup().span, "a PLC behind the L1 controller must have SINEC L1 on SI2",
                     "its DB1 needs an SL1 block with its mailboxes, and neither RKT nor ASC");
  }
  return words[layout::slave_number];
}

}  // namespace

L1Network::L1Network(const Setup& setup, const Time& clock, line::Trace& trace)
    : line_("L1", clock, trace, setup.timing == plc::Timing::real, setup.seed) {}

void L1Network::connect(const std::deque<Unit>& units, line::Line& pc_line, bool with_checksum) {
  drivers::l1::ControllerBus::Role role;
  for (const Unit& unit : units) {
    const Byte station = station_of(unit);
    if (station == drivers::l1::master_station && units.size() == 1) {
      role.station = 1;
    } else if (station == drivers::l1::master_station) {
      throw InputError(unit.setup().span, "on a bus, an S5-95U can only be a slave",
                       "write SLN 1 to 30");
    } else if (std::ranges::count(role.polling_list, station) != 0) {
      throw InputError(unit.setup().span,
                       fmt::format("two PLCs have the slave number {}", station));
    } else {
      role.polling_list.push_back(station);
    }
  }
  controller_.emplace(with_checksum, std::move(role), pc_line.plc_end(), line_.far_end(),
                      line_.cable().clock);
  pc_line.plc_end().attach(&*controller_);
  line_.far_end().attach(&controller_->bus_side());
}

}  // namespace si2emu::bench
