#pragma once

#include "drivers/link.hpp"

namespace si2emu::drivers::as511 {

std::unique_ptr<Monitor> make_monitor(MonitorListener& listener);

}  // namespace si2emu::drivers::as511
