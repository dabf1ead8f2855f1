#include "emulator/line/line.hpp"

#include <fmt/core.h>

namespace si2emu::line {

End::End(Cable& cable, Channel& outgoing, Channel& incoming, Direction sends, bool paced)
    : cable_(cable), outgoing_(outgoing), incoming_(incoming), sends_(sends), paced_(paced) {}

void End::attach(drivers::Station* station) {
  outgoing_.connect_sender(station);
  incoming_.connect_receiver(station);
}

std::uint64_t End::counted(drivers::Counter counter) const {
  if (counter == drivers::Counter::bytes_sent) return outgoing_.arrived();
  if (counter == drivers::Counter::bytes_received) return incoming_.arrived();
  return counters_[static_cast<int>(counter)];
}

void End::set_format(const drivers::LineFormat& format) {
  cable_.format = format;
  cable_.character_time = paced_ ? format.character_time() : Duration{};
}

void End::transmit(ByteView bytes, std::string meaning, Level level) {
  outgoing_.queue({to_bytes(bytes), narrates() ? std::move(meaning) : "", level});
}

void End::explain(std::string meaning, Level level) {
  if (narrates()) incoming_.explain(std::move(meaning), level);
}

void End::note(std::string text, Level level) {
  if (narrates()) cable_.note(std::move(text), level);
}

bool End::fault_due(drivers::ProtocolFault fault) {
  if (cable_.faults.empty()) return false;
  const std::optional<Fault> due = cable_.faults.offer(fault, sends_);
  if (due) {
    cable_.note(fmt::format("fault: {}, by the {}", due->name, narrates() ? "PLC" : "partner"),
                Level::warning);
  }
  return due.has_value();
}

bool End::fault_armed(drivers::ProtocolFault fault) const {
  return cable_.faults.would_take(fault, sends_);
}

Line::Line(std::string_view name, const Time& clock, Trace& trace, bool paced, std::uint64_t seed)
    : cable_{name, clock, trace, Faults(seed)},
      plc_end_(cable_, from_plc_, to_plc_, Direction::from_plc, paced),
      far_end_(cable_, to_plc_, from_plc_, Direction::to_plc, paced) {
  plc_end_.set_format({});
}

// The directions take turns, so that even in fast timing an XOFF or a NAK overtakes a long block.
void Line::advance(Time now) {
  do {
    if (from_plc_.deadline() <= now) from_plc_.advance(now);
    if (to_plc_.deadline() <= now) to_plc_.advance(now);
  } while (deadline() <= now);
}

}  // namespace si2emu::line
