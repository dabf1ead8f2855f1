#pragma once

#include "emulator/bench/setup.hpp"
#include "emulator/notation/shape.hpp"

namespace si2emu::scenario {

/// A scenario's key `hardship`: what happens, and where.
struct HardshipPlan {
  Node kind;  ///< Only the line's protocol knows which there are.
  std::size_t line = bench::main_line;
  std::uint64_t telegram = 1;       ///< The first that may be hit, counting both directions.
  std::optional<Duration> silence;  ///< APP may pause for so long, and no longer.
  bool app_stays = false;           ///< It never exits.

  static Shape shape();
  /// Throws `InputError`.
  static HardshipPlan parse(const Node& node, const bench::Setup& setup);
  /// `line_key` is left out if it is empty.
  Node spell(const std::string& line_key) const;
};

}  // namespace si2emu::scenario
