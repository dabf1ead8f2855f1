#include "drivers/hardship.hpp"

namespace si2emu::drivers::hardships {

using Kind = Hardship::Kind;
using Means = Hardship::Means;

Hardship single_bytes() {
  return {"single-bytes", "each character comes in a read of its own", Kind::delivery,
          Means::single_bytes};
}

Hardship pauses(Duration length) {
  return {.name = "pauses",
          .description = "a telegram has three pauses of " + show_duration(length),
          .kind = Kind::delivery,
          .means = Means::pauses,
          .moment = Moment::begun,
          .duration = length};
}

Hardship mistake(std::string_view name, std::string description, Kind kind, Side hits,
                 ProtocolFault fault) {
  return {.name = name,
          .description = std::move(description),
          .kind = kind,
          .means = Means::mistake,
          .hits = hits,
          .mistake = fault};
}

Hardship cable_out(Duration length) {
  return {.name = "cable-out",
          .description = "the cable is out for " + show_duration(length),
          .kind = Kind::fatal,
          .means = Means::unplug,
          .hits = std::nullopt,
          .duration = length};
}

Hardship stop(Duration length) {
  return {.name = "stop",
          .description = "the PLC is in STOP for " + show_duration(length),
          .kind = Kind::fatal,
          .means = Means::stop,
          .hits = std::nullopt,
          .moment = Moment::begun,
          .duration = length};
}

Hardship power_cycle() {
  return {"power-cycle", "the power fails in the middle of a telegram",
          Kind::fatal,   Means::power_cycle,
          std::nullopt,  Moment::begun};
}

Hardship damaged_answer() {
  return {"damaged-answer", "three characters of an answer are lost",
          Kind::fatal,      Means::lost_part,
          Side::plc,        Moment::begun};
}

}  // namespace si2emu::drivers::hardships
