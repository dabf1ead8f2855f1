#pragma once

#include "emulator/bench/device.hpp"
#include "emulator/devices/panel_meter/meter.hpp"

namespace si2emu::devices::panel_meter {

/// The values of a meter with that name: first its terminals, and then its parameters.
std::vector<bench::ValueInfo> value_infos(const std::string& name);
std::size_t values_per_meter();

// `value` is a place in that list.
int read_value(const Meter& meter, std::size_t value);
/// Gives the meter's objection, if it has one.
std::string write_value(Meter& meter, std::size_t value, int number, Time now);

}  // namespace si2emu::devices::panel_meter
