#include "emulator/live/pilot.hpp"

#include <algorithm>

namespace si2emu::live {

bool RestWatch::may_end(bench::Bench& bench) {
  constexpr Duration longest_wait = 3s;
  waiting_since_ = std::min(waiting_since_, bench.now());
  const auto is_empty = [](unit::Unit& unit) { return unit.plc().si2().input_buffer().empty(); };
  return (bench.are_lines_idle() && std::ranges::all_of(bench.units(), is_empty)) ||
         bench.now() - waiting_since_ >= longest_wait;
}

}  // namespace si2emu::live
