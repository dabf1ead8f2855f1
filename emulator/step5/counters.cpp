#include "emulator/step5/counters.hpp"

#include <algorithm>

#include "base/bcd.hpp"

namespace si2emu::step5::counters {
namespace {

enum : Word {
  enable_edge = 0x0400,
  set_edge = 0x0800,
  down_edge = 0x1000,
  up_edge = 0x2000,
  above_zero = 0x8000
};
constexpr int highest = 999;

Word edge_of(Action action) {
  switch (action) {
    case Action::count_up: return up_edge;
    case Action::count_down: return down_edge;
    case Action::set: return set_edge;
    case Action::enable: return enable_edge;
    default: return 0;
  }
}

}  // namespace

Word apply(Action action, Word word, bool rlo, Word preset) {
  const Word edge = edge_of(action);
  Word edges = word & (enable_edge | set_edge | down_edge | up_edge);
  int count = value(word);
  if (rlo && (edges & edge) == 0) {
    if (action == Action::count_up) ++count;
    if (action == Action::count_down) --count;
    if (action == Action::set) count = static_cast<int>(from_bcd(preset & 0x0FFF));
    if (action == Action::reset) count = 0;
    if (action == Action::enable) edges = 0;
  }
  edges = rlo ? edges | edge : edges & ~edge;
  count = std::clamp(count, 0, highest);
  return static_cast<Word>((count > 0 ? above_zero : 0) | edges | count);
}

}  // namespace si2emu::step5::counters
