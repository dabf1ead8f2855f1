#pragma once

#include "drivers/monitor.hpp"

namespace si2emu::drivers::rk512 {

struct Judging {
  std::optional<Duration> reaction_time;  ///< Unset for a log without times.
  bool may_begin_within_job = false;      ///< As a log may.
  /// Tells the PC's telegrams that belong to the plant's own protocol. May be empty.
  std::function<bool(ByteView)> is_plants_own;
};

/// Judges RK512 in the telegrams that the monitor of `carrier` finds, and passes all else on.
MonitorMaker monitor_for(MonitorMaker carrier, Judging judging);

}  // namespace si2emu::drivers::rk512
