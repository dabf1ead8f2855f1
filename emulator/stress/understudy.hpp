#pragma once

#include <deque>

#include "emulator/bench/bench.hpp"
#include "emulator/stress/baseline.hpp"

namespace si2emu::stress {

/// Plays the PLC's part once the steps cannot: it answers each request as they did in the clean
/// run.
///
/// Steps know one course of the dialogue. A plant also answers a program that repeats a request or
/// begins anew, and only then does it show what that program does next.
class Understudy {
 public:
  /// All must outlive it. `run` is the dialogue so far, as it grows.
  Understudy(unit::Unit& unit, const UsualDialogue& usual, const Dialogue& run)
      : unit_(unit), usual_(usual), run_(run) {}

  /// For a telegram that a step has taken, and has failed for.
  void answer_last_telegram();
  /// True if it has changed anything.
  bool act(Time now);

 private:
  void answer(ByteView request);
  Bytes data_of(std::size_t turn) const;
  std::vector<std::size_t> answer_by_steps(std::size_t turn) const;

  unit::Unit& unit_;
  const UsualDialogue& usual_;
  const Dialogue& run_;
  std::optional<Request> request_;
  std::deque<std::size_t> outbox_;  // Turns of the clean run.
};

}  // namespace si2emu::stress
