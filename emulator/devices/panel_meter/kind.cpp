#include "emulator/devices/panel_meter/kind.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/devices/panel_meter/meter_bus.hpp"
#include "emulator/devices/panel_meter/monitor.hpp"
#include "emulator/devices/panel_meter/values.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/steps/context.hpp"

namespace si2emu::devices::panel_meter {
namespace {

constexpr Range address_range{1, 99};
constexpr Range input_range{0, full_input};
constexpr std::size_t max_meters = 32;
constexpr Choice<int> speeds[] = {{"1200", 1200}, {"2400", 2400}, {"4800", 4800}, {"9600", 9600}};
constexpr std::string_view meter_actions[] = {"power-cycle"};

struct Settings {
  Role role;
  std::vector<int> addresses{1};
  drivers::LineFormat format{.data_bits = 7};
  int input = 0;

  std::string name_of(int address) const {
    return addresses.size() == 1 ? "meter" : fmt::format("meter{}", address);
  }
};

std::vector<MeterBus::Member> make_members(const Settings& settings, Time now) {
  std::vector<MeterBus::Member> members;
  members.reserve(settings.addresses.size());
  for (const int address : settings.addresses)
    members.push_back({address, settings.name_of(address), Meter({settings.input}, now)});
  return members;
}

class MeterDevice final : public bench::Device {
 public:
  MeterDevice(bench::Bench& bench, const Settings& settings, line::End& end)
      : settings_(settings), bus_(make_members(settings, bench.now()), end, [&end] {
          return end.incoming().character_time();
        }) {
    end.set_format(settings.format);
    end.set_narration(line::Narration::all);
    if (settings.role == Role::alone) {
      end.attach(&bus_);
      end.set_monitor(monitor_for(settings.format));
    } else {
      bench.far_end().plug_in(&bus_);
      bench.far_end().on_displaced = [this] { bus_.break_off(); };
    }
  }

  void power_cycle(Time /*now*/) override {
    bus_.break_off();
    for (std::size_t member = 0; member < bus_.members().size(); ++member)
      bus_.change(member, &Meter::power_cycle);
  }

  bench::DeviceState state() const override {
    std::vector<std::string> addresses;
    addresses.reserve(settings_.addresses.size());
    for (const int address : settings_.addresses)
      addresses.push_back(fmt::format("{0} (L{0:02X})", address));
    return {.settings = {{"line", settings_.format.name()}, {"address", join(addresses, ", ")}},
            .buttons = {{"Power cycle", "meter power-cycle"}}};
  }

  std::int64_t read(std::size_t value) const override {
    return read_value(bus_.members()[value / values_per_meter()].meter, value % values_per_meter());
  }

  void write(std::size_t value, std::int64_t number, Time now) override {
    const std::size_t member = value / values_per_meter();
    const std::size_t own = value % values_per_meter();
    bus_.change(member, [&](Meter& meter) {
      const std::string objection = write_value(meter, own, static_cast<int>(number), now);
      if (!objection.empty())
        throw Failure{value_infos(bus_.members()[member].name)[own].name + " " + objection};
    });
  }

  // A client that tries again works on the plant too, so this is no failure.
  std::string warning() const override { return bus_.describe_dropped(); }

  Time deadline() const override { return bus_.deadline(); }
  void advance(Time now) override { bus_.advance(now); }

 private:
  const Settings& settings_;
  MeterBus bus_;
};

std::vector<bench::ValueInfo> all_values(const Settings& settings) {
  std::vector<bench::ValueInfo> all;
  for (const int address : settings.addresses) {
    for (bench::ValueInfo& info : value_infos(settings.name_of(address)))
      all.push_back(std::move(info));
  }
  return all;
}

class MeterSetup final : public bench::DeviceSetup {
 public:
  explicit MeterSetup(Settings settings)
      : DeviceSetup("meter", all_values(settings)), settings_(std::move(settings)) {}

  void arrange(bench::Setup& setup) const override {
    arrange_on_main_line(setup, settings_.role, name());
  }

  std::unique_ptr<bench::Device> build(bench::Bench& bench) const override {
    line::End& end =
        settings_.role == Role::alone ? bench.line().near_end() : bench.line().far_end();
    return std::make_unique<MeterDevice>(bench, settings_, end);
  }

 private:
  Settings settings_;
};

std::vector<int> read_addresses(const Node& node) {
  std::vector<int> addresses;
  for (const Node& item : node.as_items()) {
    const auto address = static_cast<int>(parse_number(item, address_range));
    if (std::ranges::count(addresses, address) != 0)
      item.refuse(fmt::format("two meters have the address {}", address));
    addresses.push_back(address);
  }
  if (addresses.empty() || addresses.size() > max_meters)
    node.refuse(fmt::format("a bus has 1 to {} meters", max_meters));
  return addresses;
}

DeviceSetupPtr read(const Node& node, Role role) {
  Settings settings{role};
  if (const Node* address = node.find("address")) settings.addresses = read_addresses(*address);
  if (const Node* baud = node.find("baud"))
    settings.format.baud = parse_choice(*baud, "a speed of the meter", speeds);
  if (const Node* input = node.find("input"))
    settings.input = static_cast<int>(parse_number(*input, input_range));
  return std::make_shared<MeterSetup>(std::move(settings));
}

steps::Action parse_meter(const steps::StepText& text) {
  text.argument.as_choice("what to do with the meter", meter_actions);
  require_device(text, "meter", "panel-meter");
  return [](steps::StepContext& context) {
    context.bench.note("meter: power off and on");
    context.bench.find<MeterDevice>()->power_cycle(context.now());
    return true;
  };
}

}  // namespace

DeviceKind kind() {
  return {.name = "panel-meter",
          .description = "the panel meter",
          .keys = {{"address", shape::one_or_list(shape::number(address_range)),
                    "A list puts several meters on the bus."},
                   {"baud", shape::choice(speeds), "The speed; the format is always 7E1."},
                   {"input", shape::number(input_range),
                    "The signal at the start, in hundredths of a percent."}},
          .read = read,
          .steps = {{"meter", parse_meter, 0, shape::words({meter_actions[0]}),
                     "Does this to all meters on the bus: power-cycle."}},
          .works_alone = true,
          .monitor = monitor_for(Settings{}.format)};
}

}  // namespace si2emu::devices::panel_meter
