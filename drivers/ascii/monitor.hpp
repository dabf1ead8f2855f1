#pragma once

#include "drivers/ascii/settings.hpp"
#include "drivers/link.hpp"

namespace si2emu::drivers::ascii {

MonitorMaker monitor_for(const Settings& settings);

}  // namespace si2emu::drivers::ascii
