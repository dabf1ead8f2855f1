#pragma once

#include "drivers/monitor.hpp"

namespace si2emu::drivers::rk512 {

/// Judges RK512 in the telegrams that the monitor of `carrier` finds, and passes all else on.
/// `reaction_time` is unset for a log without times.
MonitorMaker monitor_for(MonitorMaker carrier, std::optional<Duration> reaction_time);

}  // namespace si2emu::drivers::rk512
