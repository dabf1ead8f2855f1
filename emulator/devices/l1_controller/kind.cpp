#include "emulator/devices/l1_controller/kind.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/devices/l1_controller/controller.hpp"
#include "emulator/devices/l1_controller/monitor.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/steps/context.hpp"

namespace si2emu::devices::l1_controller {
namespace {

constexpr std::string_view bus_key = "l1";
constexpr std::string_view controller_actions[] = {"power-cycle"};

// A PLC that has not started yet has its number only in DB1.
Byte station_of(const unit::Unit& unit) {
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

// The controller starts out set up to talk to these PLCs.
ControllerBus::Role role_among(const std::deque<unit::Unit>& units) {
  ControllerBus::Role role;
  for (const unit::Unit& unit : units) {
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
  return role;
}

// It takes the PLC's place on the line to the PC, and the PLCs are on a bus behind it.
class ControllerDevice final : public bench::Device {
 public:
  ControllerDevice(bench::Bench& bench, std::size_t bus, bool with_checksum)
      : with_checksum_(with_checksum),
        controller_(with_checksum, role_among(bench.units()), bench.line().near_end(),
                    bench.line(bus).far_end(), bench.now()) {
    bench.line().near_end().attach(&controller_);
    bench.far_end(bus).plug_in(&controller_.bus_side());
  }

  void power_cycle(Time now) override { controller_.power_cycle(now); }

  bench::DeviceState state() const override {
    const ControllerBus::Role& role = controller_.bus().role();
    std::vector<std::string> polled;
    for (const Byte slave : role.polling_list) polled.push_back(std::to_string(slave));
    const bool is_master = role.station == drivers::l1::master_station;
    return {.settings = {{"role", is_master ? "master" : fmt::format("slave {}", role.station)},
                         {"polling list", polled.empty() ? "empty" : join(polled, " ")},
                         {"checksum", with_checksum_ ? "on" : "off"}},
            .caveat = "The port speaks the L1 controller's protocol.",
            .buttons = {{"Power cycle", "controller power-cycle"}}};
  }

  Time deadline() const override { return controller_.deadline(); }
  void advance(Time now) override { controller_.advance(now); }

 private:
  const bool with_checksum_;
  Controller controller_;
};

class ControllerSetup final : public bench::DeviceSetup {
 public:
  explicit ControllerSetup(const Node& settings) : DeviceSetup("controller") {
    if (const Node* checksum = settings.find("checksum")) with_checksum_ = parse_flag(*checksum);
  }

  void arrange(bench::Setup& setup) const override {
    arrange_on_main_line(setup, Role::alone, "CTL");
    setup.lines[bench::main_line].plcs.clear();
    bench::LineSetup& bus = setup.lines.emplace_back(bench::LineSetup{.key = std::string(bus_key),
                                                                      .names = {"L1", "PLC", "CTL"},
                                                                      .is_bus = true,
                                                                      .starts_occupied = true});
    for (std::size_t plc = 0; plc < setup.plcs.size(); ++plc) bus.plcs.push_back({plc});
  }

  std::unique_ptr<bench::Device> build(bench::Bench& bench) const override {
    return std::make_unique<ControllerDevice>(bench, *bench.setup().find_line(bus_key),
                                              with_checksum_);
  }

 private:
  bool with_checksum_ = false;
};

DeviceSetupPtr read(const Node& settings, Role /*role*/) {
  return std::make_shared<ControllerSetup>(settings);
}

steps::Action parse_controller(const steps::StepText& text) {
  text.argument.as_choice("what to do with the controller", controller_actions);
  require_device(text, "controller", "l1-controller");
  return [](steps::StepContext& context) {
    context.bench.find<ControllerDevice>()->power_cycle(context.now());
    return true;
  };
}

}  // namespace

DeviceKind kind() {
  return {.name = "l1-controller",
          .description = "the L1 controller",
          .keys = {{"checksum", shape::flag(), "Whether requests and answers have one."}},
          .read = read,
          .steps = {{"controller", parse_controller, 0, shape::words({controller_actions[0]}),
                     "Does this to the L1 controller: power-cycle."}},
          .takes_several_plcs = true,
          .monitor = monitor_for(false)};
}

}  // namespace si2emu::devices::l1_controller
