#pragma once

#include "drivers/finding.hpp"
#include "drivers/hardship.hpp"
#include "drivers/modbus/settings.hpp"

namespace si2emu::drivers::modbus {

/// `master` is unset for a log, where it is the side that speaks first.
MonitorMaker monitor_for(const Settings& settings, std::optional<Side> master);

/// What a frame's sender has done wrong, if anything.
std::optional<Diagnosis> diagnose(const FrameReader::Frame& frame);

}  // namespace si2emu::drivers::modbus
