#include "emulator/line/bus.hpp"

#include <utility>

namespace si2emu::line {

void Bus::Tap::transmit(ByteView bytes, std::string_view meaning, Level level) {
  if (!plugged_) return;
  transmitting_ = true;
  end_.tag(std::exchange(tag_, {}));
  end_.transmit(bytes, meaning, level);
}

// Every station explains what it hears, and once is enough.
void Bus::Tap::explain(std::string_view meaning, Level level) {
  const drivers::BusTag tag = std::exchange(tag_, {});
  if (!end_.incoming().has_unexplained()) return;
  end_.tag(tag);
  end_.explain(meaning, level);
}

void Bus::Tap::note(std::string_view text, Level level) {
  end_.note((name_.empty() ? "" : name_ + ": ").append(text), level);
}

void Bus::receive(Character character, Time now) {
  for (Tap& tap : taps_) {
    if (tap.plugged_ || character.mark == Character::Mark::break_ends)
      tap.station_->receive(character, now);
  }
}

void Bus::transmitter_empty(Time now) {
  for (Tap& tap : taps_) {
    if (!tap.transmitting_) continue;
    tap.transmitting_ = false;
    tap.station_->transmitter_empty(now);
  }
}

}  // namespace si2emu::line
