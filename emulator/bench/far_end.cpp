#include "emulator/bench/far_end.hpp"

namespace si2emu::bench {

FarEnd::FarEnd(line::Line& line) : line_(line), own_names_(line.cable().names) {
  line.far_end().incoming().transcript().recording = true;
  line.far_end().outgoing().transcript().recording = true;
  line.far_end().attach(this);
}

void FarEnd::set_client(bool present) {
  has_client_ = present;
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
  if (drivers::Station* receiver = is_occupied() ? station_ : port_)
    receiver->receive(character, now);
}

void FarEnd::transmitter_empty(Time now) {
  // A client that has left may still have bytes waiting.
  if (port_ != nullptr) port_->transmitter_empty(now);
  if (is_occupied()) station_->transmitter_empty(now);
}

}  // namespace si2emu::bench
