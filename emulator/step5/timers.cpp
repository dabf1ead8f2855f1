#include "emulator/step5/timers.hpp"

#include <algorithm>

#include "base/bcd.hpp"

namespace si2emu::step5 {
namespace {

enum : Word {
  time_left = 0x03FF,
  enable_edge = 0x0400,
  start_edge = 0x0800,
  time_base = 0x3000,
  inverts = 0x4000,
  running = 0x8000,
};

Duration tick_of(Word word) {
  constexpr Duration ticks[] = {10ms, 100ms, 1s, 10s};
  return ticks[(word & time_base) >> 12];
}

}  // namespace

bool Timers::output(Byte number) const {
  return ((word(number) & running) != 0) != ((word(number) & inverts) != 0);
}

Word Timers::value(Byte number) const { return word(number) & time_left; }

Word Timers::value_as_bcd(Byte number) const {
  return static_cast<Word>((word(number) & time_base) | (to_bcd(value(number)) & 0x0FFF));
}

Word Timers::started(Byte number, Word preset, Word kind) {
  const auto ticks = static_cast<Word>(std::min(from_bcd(preset & 0x0FFF), 999U));
  next_tick_[number] = now_ + tick_of(preset);
  return (ticks > 0 ? running : 0) | kind | (preset & time_base) | ticks;
}

void Timers::apply(Action action, Byte number, bool rlo, Word preset) {
  Word edges = word(number) & (enable_edge | start_edge);
  Word state = word(number) & ~edges;
  const Word edge = action == Action::enable ? enable_edge : start_edge;
  const bool rises = rlo && (edges & edge) == 0;
  const bool falls = !rlo && (edges & edge) != 0;
  if (action != Action::reset) edges = rlo ? edges | edge : edges & ~edge;

  switch (action) {
    case Action::pulse: state = rises ? started(number, preset, 0) : rlo ? state : 0; break;
    case Action::extended_pulse: state = rises ? started(number, preset, 0) : state; break;
    case Action::on_delay:
      state = rises ? started(number, preset, inverts) : rlo ? state : 0;
      break;
    case Action::latching_delay:
      state = rises && !output(number) ? started(number, preset, inverts) : state;
      break;
    case Action::off_delay:
      state = rlo ? Word{inverts} : falls ? started(number, preset, 0) : state;
      break;
    case Action::enable: edges = rises ? edges & ~start_edge : edges; break;
    default: state = rlo ? 0 : state; break;
  }
  memory_.set_word(plc::map::timers + 2 * number, state | edges);
}

void Timers::advance(Time now) {
  for (Byte number = 0; number < plc::map::timer_count; ++number) {
    Word state = word(number);
    if ((state & running) == 0) continue;
    const Duration tick = tick_of(state);
    Time& next = next_tick_[number];
    if (next <= now_) next = now_ + tick;  // It was set running by a write to its word.
    if (next > now) continue;
    const auto ticks = std::min<std::int64_t>((now - next) / tick + 1, state & time_left);
    next += ticks * tick;
    state -= static_cast<Word>(ticks);
    memory_.set_word(plc::map::timers + 2 * number,
                     (state & time_left) == 0 ? state & ~running : state);
  }
  now_ = now;
}

}  // namespace si2emu::step5
