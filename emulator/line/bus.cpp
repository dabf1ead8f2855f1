#include "emulator/line/bus.hpp"

#include <utility>

namespace si2emu::line {

void Bus::Tap::transmit(ByteView bytes, std::string meaning, Tone tone) {
  if (!plugged_) return;
  transmitting_ = true;
  end_.transmit(bytes, std::move(meaning), tone);
}

// Every station explains what it hears, and once is enough.
void Bus::Tap::explain(std::string meaning, Tone tone) {
  if (end_.incoming().has_unexplained()) end_.explain(std::move(meaning), tone);
}

void Bus::Tap::note(std::string text, Tone tone) {
  end_.note(name_.empty() ? std::move(text) : name_ + ": " + text, tone);
}

void Bus::receive(Character character, Time now) {
  for (Tap& tap : taps_) {
    if (tap.plugged_ || character.mark == Character::Mark::break_ends)
      tap.station_->receive(character, now);
  }
}

void Bus::transmitter_empty(Time now) {
  for (Tap& tap : taps_) {
    if (std::exchange(tap.transmitting_, false)) tap.station_->transmitter_empty(now);
  }
}

}  // namespace si2emu::line
