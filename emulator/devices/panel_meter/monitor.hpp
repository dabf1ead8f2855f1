#pragma once

#include "drivers/link.hpp"

namespace si2emu::devices::panel_meter {

drivers::MonitorMaker monitor_for(const drivers::LineFormat& format);

}  // namespace si2emu::devices::panel_meter
