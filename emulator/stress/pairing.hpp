#pragma once

#include <array>
#include <list>

#include "emulator/stress/plan.hpp"

namespace si2emu::stress {

/// Pairs each turn of the clean run with one of another run. Order does not count, since a program
/// may repeat a job or begin its dialogue anew.
///
/// A `turn` is a place in the clean run, and an `index` one in the other.
class Pairing {
 public:
  /// All arguments must outlive it.
  Pairing(const Case& which, const Baseline& baseline, const Dialogue& run,
          const Injection& injection);

  /// Answers have none, since they go with their requests.
  std::optional<std::size_t> partner_of(std::size_t turn) const { return partners_[turn]; }
  /// Its partner only looks like it.
  bool is_replaced(std::size_t turn) const {
    return partners_[turn] && !stands_for(turn, *partners_[turn]);
  }
  std::span<const std::size_t> answers_to(std::size_t index) const { return answers_[index]; }
  bool is_answered(std::size_t turn, std::size_t index) const;
  /// Whether that telegram has got through since the hardship began.
  bool has_come_again(std::size_t turn, bool must_be_answered) const;
  /// Whether a fatal hardship has met it on its way.
  bool was_hit(std::size_t index) const;

 private:
  using Likeness = bool (Pairing::*)(std::size_t turn, std::size_t index) const;

  void find_answers();
  void pair_turns(std::span<const Likeness> likenesses);
  bool is_same(std::size_t turn, std::size_t index) const;
  bool stands_for(std::size_t turn, std::size_t index) const;
  bool looks_like(std::size_t turn, std::size_t index) const;
  const Known* find_in_clean_run(const Turn& turn) const;

  const Hardship::Kind kind_;
  const UsualDialogue& usual_;
  const Dialogue& run_;
  const Injection& injection_;
  std::vector<std::vector<std::size_t>> answers_;
  std::vector<std::optional<std::size_t>> partners_;
  std::array<std::list<std::size_t>, 2> unpaired_;  // Indexes, by their side.
};

}  // namespace si2emu::stress
