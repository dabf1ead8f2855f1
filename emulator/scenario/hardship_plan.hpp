#pragma once

#include "emulator/bench/setup.hpp"
#include "emulator/notation/shape.hpp"

namespace si2emu::scenario {

/// A scenario's key `hardship`: what happens where, and what APP is known to do without it.
struct HardshipPlan {
  Node kind;  ///< Only the line's protocol knows which there are.
  std::size_t line = bench::main_line;
  std::uint64_t telegram = 1;  ///< The first that may be hit, counting both directions.
  bool app_leads = false;      ///< It talks without being asked.
  bool app_waits = false;      ///< It expects an answer to its telegram here.
  bool app_goes_on = false;    ///< It has more to send later.
  bool app_stays = false;      ///< It never exits.
  Duration silence{};          ///< Its longest pause.
  /// Set if the telegram is a later part of an answer: how long APP runs on from the part before.
  std::optional<Duration> exits_after;

  static Shape shape();
  /// Throws `InputError`.
  static HardshipPlan parse(const Node& node, const bench::Setup& setup);
  /// `line_key` is left out if it is empty.
  Node spell(const std::string& line_key) const;
};

}  // namespace si2emu::scenario
