#pragma once

#include "emulator/stress/observed.hpp"

namespace si2emu::stress {

/// What the clean runs tell of one turn.
struct Known {
  Role role;
  /// For a telegram of the PLC: the request that it follows by the scenario's structure. It is
  /// taken for unasked all the same where steps alone cannot tell.
  std::optional<std::size_t> request;
  std::vector<std::size_t> answers;  ///< The other way round, in their order.
  /// For a telegram of APP that was not the same in all clean runs: the bytes that have differed.
  std::vector<bool> differences;
  bool has_changed_length = false;

  bool changes() const { return !differences.empty(); }
};

/// One line, as APP uses it when nothing disturbs it.
struct UsualDialogue {
  Dialogue dialogue;
  bool does_plc_lead = false;  ///< It has the first word, and APP the last.
  bool do_steps_tell = true;   ///< Whether a send step behind a receive step is an answer.
  std::vector<Known> known;    ///< One for each turn.
  Duration longest_pause{};
  bool shows_period = false;  ///< APP has kept on sending, so that its longest pause is known.

  /// In how many bytes these differ from that turn's, but for those that change from run to run.
  std::size_t distance(std::size_t turn, ByteView data) const;
  bool is_same(std::size_t turn, ByteView data) const { return distance(turn, data) == 0; }
  /// A time stamp goes on changing in bytes that were still the same in the clean runs. So new
  /// bytes also stand for the turn that they are nearest to, if that is known to change.
  bool stands_for(std::size_t turn, ByteView data) const;
  /// For a telegram that follows a request: whether it counts as its answer.
  bool takes_for_answer(const unit::Origin& origin) const;
  /// Only the parts that APP is taken to wait for.
  std::vector<std::size_t> answer_to(std::size_t turn) const;
};

/// What APP does without a hardship.
struct Baseline {
  std::vector<UsualDialogue> lines;
  StepsSeen steps;
  bool app_stays = false;  ///< It never exits by itself.
  Duration length{};
  Duration jitter{};  ///< By which the lengths of the clean runs differ.
  std::optional<scenario::Lines> outcome;
  std::vector<std::string_view> findings;  ///< By their rules' names.
};

/// The first run gives the dialogue, and the others show what changes in it. Throws `InputError`.
Baseline make_baseline(std::span<const Observed> clean_runs);

/// Whether the PLC may send that whatever APP does, so that taking it is no sign of life.
bool is_heartbeat(const Turn& turn);

}  // namespace si2emu::stress
