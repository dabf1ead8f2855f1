#pragma once

#include "drivers/link.hpp"

namespace si2emu::devices::l1_controller {

drivers::MonitorMaker monitor_for(bool with_checksum);

}  // namespace si2emu::devices::l1_controller
