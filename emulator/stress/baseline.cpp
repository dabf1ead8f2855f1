#include "emulator/stress/baseline.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>

namespace si2emu::stress {
namespace {

using Maker = unit::Origin::Maker;

std::vector<std::size_t> turns_of_app(const Dialogue& dialogue) {
  std::vector<std::size_t> indexes;
  for (std::size_t index = 0; index < dialogue.turns.size(); ++index) {
    if (dialogue.turns[index].from == Side::pc) indexes.push_back(index);
  }
  return indexes;
}

// Steps also send behind a receive where it is the PLC that asks, and APP that has the last word.
bool does_plc_lead(const std::vector<Turn>& turns) {
  const auto first = std::ranges::find_if_not(turns, is_heartbeat);
  const auto last = std::find_if_not(turns.rbegin(), turns.rend(), is_heartbeat);
  return first != turns.end() && first->from == Side::plc && last->from == Side::pc;
}

std::vector<Known> find_roles(const UsualDialogue& usual) {
  const Dialogue& dialogue = usual.dialogue;
  const std::vector<std::optional<std::size_t>> requests = dialogue.find_requests();
  std::vector<Known> known;
  for (std::size_t index = 0; index < dialogue.turns.size(); ++index) {
    const Turn& turn = dialogue.turns[index];
    known.push_back({turn.from == Side::pc ? Role::one_way : Role::unasked, requests[index]});
    if (!requests[index]) continue;
    known[*requests[index]].answers.push_back(index);
    if (!usual.takes_for_answer(turn.origin)) continue;
    known[index].role = Role::answer;
    known[*requests[index]].role = Role::request;
  }
  return known;
}

void mark_differences(UsualDialogue& usual, const Dialogue& other) {
  const std::vector<std::size_t> ours = turns_of_app(usual.dialogue);
  const std::vector<std::size_t> theirs = turns_of_app(other);
  for (std::size_t number = 0; number < std::min(ours.size(), theirs.size()); ++number) {
    const Bytes& data = usual.dialogue.turns[ours[number]].data;
    const Bytes& other_data = other.turns[theirs[number]].data;
    if (data == other_data) continue;
    Known& known = usual.known[ours[number]];
    known.differences.resize(data.size());
    known.has_changed_length = known.has_changed_length || data.size() != other_data.size();
    for (std::size_t at = 0; at < std::min(data.size(), other_data.size()); ++at) {
      if (data[at] != other_data[at]) known.differences[at] = true;
    }
  }
}

// Which digits of a time stamp differ in one telegram is a matter of chance.
void share_differences(UsualDialogue& usual) {
  std::map<std::size_t, std::vector<bool>> by_length;
  for (const Known& known : usual.known) {
    std::vector<bool>& all = by_length[known.differences.size()];
    all.resize(known.differences.size());
    for (std::size_t at = 0; at < all.size(); ++at) all[at] = all[at] || known.differences[at];
  }
  for (Known& known : usual.known) known.differences = by_length[known.differences.size()];
}

Duration longest_pause_in(const Dialogue& dialogue) {
  Time last{};
  Duration longest{};
  for (const Turn& turn : dialogue.turns) {
    if (is_heartbeat(turn)) continue;
    longest = std::max(longest, turn.time - last);
    last = turn.time;
  }
  return std::max(longest, dialogue.end - last);
}

// A dialogue that has only just ended also lacks a long last pause. So APP must have said the same
// twice, or have gone on behind the steps.
bool has_shown_period(const Dialogue& dialogue, Time steps_ended) {
  const std::vector<std::size_t> own = turns_of_app(dialogue);
  if (own.size() < 2) return false;
  Duration longest_gap{};
  std::set<Bytes> different{dialogue.turns[own.front()].data};
  for (std::size_t number = 1; number < own.size(); ++number) {
    longest_gap = std::max(
        longest_gap, dialogue.turns[own[number]].begun - dialogue.turns[own[number - 1]].begun);
    different.insert(dialogue.turns[own[number]].data);
  }
  const Time last = dialogue.turns[own.back()].begun;
  return dialogue.end - last <= longest_gap * 3 / 2 &&
         (different.size() < own.size() || last > steps_ended);
}

Duration length_of(const Observed& run) {
  const Dialogue& dialogue = run.dialogues.front();
  return dialogue.end - dialogue.start;
}

}  // namespace

bool is_heartbeat(const Turn& turn) {
  return turn.from == Side::plc &&
         (turn.origin.maker == Maker::timer || turn.origin.maker == Maker::program) &&
         turn.origin.stated != Role::answer;
}

std::size_t UsualDialogue::distance(std::size_t turn, ByteView data) const {
  const Bytes& usual = dialogue.turns[turn].data;
  const std::vector<bool>& differences = known[turn].differences;
  const std::size_t common = std::min(usual.size(), data.size());
  std::size_t count = std::max(usual.size(), data.size()) - common;
  for (std::size_t at = 0; at < common; ++at) {
    if (usual[at] != data[at] && (differences.empty() || !differences[at])) ++count;
  }
  return count;
}

bool UsualDialogue::stands_for(std::size_t turn, ByteView data) const {
  const std::size_t own_distance = distance(turn, data);
  if (own_distance == 0) return true;
  if (!known[turn].changes() ||
      (!known[turn].has_changed_length && data.size() != dialogue.turns[turn].data.size()))
    return false;
  for (std::size_t other = 0; other < known.size(); ++other) {
    if (dialogue.turns[other].from == Side::pc && distance(other, data) < own_distance)
      return false;
  }
  return true;
}

bool UsualDialogue::takes_for_answer(const unit::Origin& origin) const {
  return do_steps_tell || origin.stated || origin.maker != Maker::step_behind_receive;
}

std::vector<std::size_t> UsualDialogue::answer_to(std::size_t turn) const {
  std::vector<std::size_t> parts = known[turn].answers;
  std::erase_if(parts, [this](std::size_t part) { return known[part].role != Role::answer; });
  return parts;
}

Baseline make_baseline(std::span<const Observed> clean_runs) {
  const Observed& first = clean_runs.front();
  Baseline baseline{.steps = first.steps,
                    .app_stays = first.ending != Ending::success,
                    .length = length_of(first)};
  for (const Dialogue& dialogue : first.dialogues) {
    if (dialogue.turns.size() > Dialogue::max_turns) {
      throw InputError(fmt::format("the clean run has more than {} telegrams", Dialogue::max_turns),
                       "give stress a shorter dialogue");
    }
    UsualDialogue usual{.dialogue = dialogue,
                        .does_plc_lead = does_plc_lead(dialogue.turns),
                        .do_steps_tell = !baseline.app_stays && !does_plc_lead(dialogue.turns),
                        .longest_pause = longest_pause_in(dialogue),
                        .shows_period = has_shown_period(dialogue, first.steps.ended)};
    usual.known = find_roles(usual);
    baseline.lines.push_back(std::move(usual));
  }
  for (const Observed& other : clean_runs.subspan(1)) {
    baseline.jitter =
        std::max(baseline.jitter, std::chrono::abs(length_of(other) - baseline.length));
    for (std::size_t line = 0; line < baseline.lines.size(); ++line)
      mark_differences(baseline.lines[line], other.dialogues[line]);
  }
  baseline.outcome = first.run.outcome;
  for (UsualDialogue& usual : baseline.lines) share_differences(usual);
  for (const line::Finding& finding : first.run.bench.findings)
    baseline.findings.push_back(finding.rule->name);
  return baseline;
}

}  // namespace si2emu::stress
