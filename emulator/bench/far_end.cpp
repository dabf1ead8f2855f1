#include "emulator/bench/far_end.hpp"

#include <algorithm>
#include <utility>

namespace si2emu::bench {

FarEnd::FarEnd(line::Line& line, std::string client_name)
    : line_(line), own_names_(line.cable().names), client_name_(std::move(client_name)) {
  line.far_end().attach(this);
}

void FarEnd::plug_in(drivers::Station* station, bool plays_pc) {
  station_ = station;
  station_plays_pc_ = plays_pc;
  tell_probe_who_is_there();
}

void FarEnd::plug_in_port(drivers::Station& port) {
  port_ = &port;
  tell_probe_who_is_there();
}

void FarEnd::tell_probe_who_is_there() {
  const bool is_played = is_bare() || (is_occupied() && station_plays_pc_);
  line_.probe().set_subject(has_client_ ? client_name_ : is_played ? "the PC" : "");
}

void FarEnd::hold(bool on, Time now) {
  is_holding_ = on;
  if (on) return;
  for (const drivers::Character character : std::exchange(held_, {})) receive(character, now);
}

void FarEnd::set_client(bool present) {
  has_client_ = present;
  tell_probe_who_is_there();
  line_.far_end().set_displaced(present);
  line::Names names = *own_names_;
  if (present) names.far = "PC";
  line_.cable().names = std::make_shared<const line::Names>(std::move(names));
  if (present && on_displaced) on_displaced();
}

void FarEnd::occupy() {
  if (station_ == nullptr && !has_client_ && on_demand) on_demand();
}

void FarEnd::receive(drivers::Character character, Time now) {
  if (is_holding_) return held_.push_back(character);
  // No port can hand on a parity error, and few can BREAK.
  line_.probe().heard(has_client_ && character.damaged() ? drivers::Character{character.value}
                                                         : character);
  if (drivers::Station* receiver = is_occupied() ? station_ : port_)
    receiver->receive(character, now);
}

std::size_t FarEnd::storable(ByteView bytes, Duration spacing) const {
  const drivers::Station* receiver = is_occupied() ? station_ : port_;
  if (is_holding_ || receiver == nullptr) return 0;
  return std::min(receiver->storable(bytes, spacing),
                  line_.probe().storable(drivers::Side::plc, bytes, spacing));
}

void FarEnd::store(ByteView bytes, Time now) {
  line_.probe().store(drivers::Side::plc, bytes, now);
  (is_occupied() ? station_ : port_)->store(bytes, now);
}

void FarEnd::transmitter_empty(Time now) {
  // A client that has left may still have bytes waiting.
  if (port_ != nullptr) port_->transmitter_empty(now);
  if (is_occupied()) station_->transmitter_empty(now);
}

}  // namespace si2emu::bench
