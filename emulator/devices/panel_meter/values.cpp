#include "emulator/devices/panel_meter/values.hpp"

#include <fmt/core.h>

namespace si2emu::devices::panel_meter {
namespace {

// What is wired to a meter, beside the bus.
struct Terminal {
  std::string_view name;
  std::string_view meaning;
  int max;
  int (*read)(const Meter&);
  void (*write)(Sensor&, int) = nullptr;
};

constexpr Terminal terminals[] = {
    {"input", "The signal, in hundredths of a percent", full_input,
     [](const Meter& m) { return m.sensor().input; },
     [](Sensor& s, int number) { s.input = number; }},
    {"sensor_break", "1 breaks the sensor", 1,
     [](const Meter& m) -> int { return m.sensor().is_broken; },
     [](Sensor& s, int number) { s.is_broken = number != 0; }},
    {"over_range", "1 drives the signal above its range", 1,
     [](const Meter& m) -> int { return m.sensor().is_over_range; },
     [](Sensor& s, int number) { s.is_over_range = number != 0; }},
    {"under_range", "1 drives the signal below its range", 1,
     [](const Meter& m) -> int { return m.sensor().is_under_range; },
     [](Sensor& s, int number) { s.is_under_range = number != 0; }},
    {"alarm1", "1 in alarm", 1, [](const Meter& m) -> int { return m.alarm1(); }},
    {"alarm2", "1 in alarm", 1, [](const Meter& m) -> int { return m.alarm2(); }},
    {"output1", "1 while the output is on", 1, [](const Meter& m) -> int { return m.output1(); }},
    {"output2", "1 while the output is on", 1, [](const Meter& m) -> int { return m.output2(); }},
    {"analog_output", "In hundredths of a percent", full_input,
     [](const Meter& m) { return m.analog_output(); }},
};

}  // namespace

std::vector<bench::ValueInfo> value_infos(const std::string& name) {
  std::vector<bench::ValueInfo> infos;
  infos.reserve(values_per_meter());
  for (const Terminal& terminal : terminals) {
    infos.push_back({fmt::format("{}.{}", name, terminal.name), std::string(terminal.meaning), 0,
                     terminal.max, terminal.write != nullptr});
  }
  for (const Parameter& parameter : parameters()) {
    infos.push_back({fmt::format("{}.{}", name, parameter.name),
                     fmt::format("({}) {}", parameter.letter, parameter.meaning), parameter.min,
                     parameter.max, parameter.access != Access::read_only});
  }
  return infos;
}

std::size_t values_per_meter() { return std::size(terminals) + parameters().size(); }

int read_value(const Meter& meter, std::size_t value) {
  if (value < std::size(terminals)) return terminals[value].read(meter);
  return meter.get(parameters()[value - std::size(terminals)]);
}

std::string write_value(Meter& meter, std::size_t value, int number, Time now) {
  if (value < std::size(terminals)) {
    Sensor sensor = meter.sensor();
    terminals[value].write(sensor, number);
    meter.set_sensor(sensor, now);
    return "";
  }
  const Parameter& parameter = parameters()[value - std::size(terminals)];
  std::string objection = meter.objection_to(parameter, number);
  if (objection.empty()) meter.set(parameter, number, now);
  return objection;
}

}  // namespace si2emu::devices::panel_meter
