#include "drivers/hardship.hpp"

namespace si2emu::drivers::hardships {

using Kind = Hardship::Kind;

void damage(Bytes& data) {
  if (!data.empty()) data.back() ^= 0x01;
}

Hardship single_bytes() {
  return Hardship{"single-bytes", "each character comes in a read of its own", Kind::recoverable,
                  means::SingleBytes{}, std::nullopt}
      .with_remedy("a read may give any part of a telegram, so read on until it is whole");
}

Hardship joined(Hardship hardship) {
  return std::move(hardship).with_remedy(
      "a read may give more than you wait for, so keep the rest, and do not empty the input");
}

Hardship pauses(Duration length, std::size_t passed) {
  return Hardship{"pauses",          "a telegram has three pauses of " + show_duration(length),
                  Kind::recoverable, means::Pauses{length, passed},
                  Side::plc,         Moment::begun}
      .with_remedy("do not take a short pause for the end of a telegram");
}

Hardship mistake(std::string_view name, std::string description, Kind kind, Side hits,
                 ProtocolFault fault, FaultDetails details) {
  return {name, std::move(description), kind, means::Mistake{fault, std::move(details)}, hits};
}

Hardship cable_out(Duration length) {
  return {"cable-out", "the cable is out for " + show_duration(length), Kind::fatal,
          means::Unplug{length}, std::nullopt};
}

Hardship stop(Duration length) {
  return {"stop",       "the PLC is in STOP for " + show_duration(length),
          Kind::fatal,  means::Stop{length},
          std::nullopt, Moment::begun};
}

Hardship power_cycle() {
  return {"power-cycle", "the power fails in the middle of a telegram",
          Kind::fatal,   means::PowerCycle{},
          std::nullopt,  Moment::begun};
}

Hardship port_lost() {
  constexpr Duration length = 3s;
  Hardship hardship{"port-lost",  "the port vanishes for " + show_duration(length),
                    Kind::fatal,  means::PortLost{length},
                    std::nullopt, Moment::begun};
  hardship.comeback = {"open the port again", &rules::port_not_reopened, &rules::port_not_reopened};
  return hardship;
}

Hardship damaged_answer() {
  return {"damaged-answer", "three characters of an answer are lost",
          Kind::fatal,      means::LostPart{},
          Side::plc,        Moment::begun};
}

Hardship slow_answer(Means means) {
  Hardship hardship{"slow-answer", "an answer comes only behind APP's next request",
                    Kind::fatal,   std::move(means),
                    Side::pc,      Moment::begun};
  hardship.tells = Hardship::Tells::a_foreign_answer;
  return hardship;
}

}  // namespace si2emu::drivers::hardships
