#include "emulator/stress/losses.hpp"

#include <algorithm>

#include "emulator/stress/pairing.hpp"

namespace si2emu::stress {
namespace {

using Maker = unit::Origin::Maker;
using Notice = Loss::Notice;

// What two runs of the same program differ by, even on a quiet host.
constexpr Duration usual_jitter = 200ms;

bool is_about(Duration time, Duration usual, Duration jitter) {
  return std::chrono::abs(time - usual) <= jitter + usual / 10;
}

class LossFinder {
 public:
  LossFinder(const Case& which, const Baseline& baseline, const Dialogue& run,
             const Injection& injection)
      : baseline_(baseline),
        usual_(baseline.lines[which.line]),
        run_(run),
        injection_(injection),
        pairs_(which, baseline, run, injection) {}

  std::vector<Loss> losses() const {
    std::vector<Loss> all;
    if (const std::optional<Loss> given_up = find_given_up()) all.push_back(*given_up);
    std::optional<std::size_t> lost_unasked;
    for (std::size_t turn = 0; turn < usual_.known.size(); ++turn) {
      const std::optional<Loss> loss = loss_at(turn, lost_unasked);
      if (!loss) continue;
      all.push_back(*loss);
      if (loss->what == Missing::unasked) lost_unasked = turn;
    }
    return all;
  }

 private:
  const Turn& usual_turn(std::size_t turn) const { return usual_.dialogue.turns[turn]; }
  Duration jitter() const { return usual_jitter + baseline_.jitter; }
  Duration length() const { return run_.end - run_.start; }
  bool has_usual_length() const { return is_about(length(), baseline_.length, jitter()); }
  bool has_failed_first(const Turn& turn) const {
    return turn.time >= injection_.began && turn.tries.count > 1;
  }

  std::optional<std::size_t> nth_of_app(std::size_t number) const {
    for (std::size_t turn = 0; turn < usual_.known.size(); ++turn) {
      if (usual_turn(turn).from == Side::pc && number-- == 0) return turn;
    }
    return std::nullopt;
  }

  // One try looks like another, so it is its place in the dialogue that tells which telegram
  // failed.
  std::optional<Loss> find_given_up() const {
    const auto next = std::ranges::find_if(
        run_.turns, [this](const Turn& turn) { return has_failed_first(turn); });
    const int tries = next != run_.turns.end() ? next->tries.count - 1 : run_.open_tries.count;
    const std::optional<std::size_t> turn =
        nth_of_app(std::ranges::count(run_.turns.begin(), next, Side::pc, &Turn::from));
    if (tries == 0 || !turn || pairs_.partner_of(*turn) || pairs_.has_come_again(*turn, false))
      return std::nullopt;
    return Loss{Missing::given_up, *turn, Notice::sure, tries};
  }

  // Steps say how many telegrams count. Rules take any number.
  bool is_taken_by_step(std::size_t turn) const {
    const std::optional<std::size_t> first_not_taken = nth_of_app(baseline_.steps.telegrams_taken);
    return !first_not_taken || turn < *first_not_taken;
  }

  bool is_made_good(std::size_t turn) const {
    return !is_taken_by_step(turn) && pairs_.has_come_again(turn, true);
  }

  bool is_out_of_time(std::size_t turn) const {
    Duration delay{};
    for (std::size_t before = 0; before < turn; ++before) {
      const std::optional<std::size_t> index = pairs_.partner_of(before);
      if (index)
        delay = (run_.turns[*index].time - run_.start) -
                (usual_turn(before).time - usual_.dialogue.start);
    }
    const Duration due = usual_turn(turn).begun - usual_.dialogue.start;
    return !is_taken_by_step(turn) && due <= length() && length() < due + delay + usual_jitter &&
           delay > usual_jitter / 2;
  }

  bool has_stopped_sending(std::size_t turn) const {
    const auto is_same = [&](const Turn& one) {
      return one.from == Side::pc && usual_.is_same(turn, one.data);
    };
    return std::ranges::count_if(usual_.dialogue.turns, is_same) > 1 &&
           !pairs_.has_come_again(turn, true);
  }

  std::optional<Loss> loss_at(std::size_t turn, std::optional<std::size_t> lost_unasked) const {
    const Role role = usual_.known[turn].role;
    const std::optional<std::size_t> index = pairs_.partner_of(turn);
    if (role == Role::answer) return std::nullopt;  // It is judged with its request.
    if (role == Role::unasked) {
      if (index || usual_turn(turn).origin.maker == Maker::timer) return std::nullopt;
      return Loss{Missing::unasked, turn, Notice::none};
    }
    if (index && !pairs_.is_answered(turn, *index)) return lost_answer(turn, *index);
    if (index)
      return pairs_.is_replaced(turn)
                 ? std::optional(Loss{Missing::left_out, turn, Notice::replaced})
                 : std::nullopt;
    return Loss{.what = Missing::left_out,
                .turn = turn,
                .notice = notice_of_own(turn, lost_unasked),
                .follows_lost_telegram = lost_unasked.has_value(),
                .is_abandoned = has_stopped_sending(turn)};
  }

  Notice notice_of_own(std::size_t turn, std::optional<std::size_t> lost_unasked) const {
    if (usual_.known[turn].role == Role::one_way && usual_turn(turn).tries.count == 0)
      return Notice::none;
    if (is_made_good(turn)) return Notice::made_good;
    if (!lost_unasked) return is_out_of_time(turn) ? Notice::out_of_time : Notice::sure;
    if (usual_turn(*lost_unasked).origin.stated) return Notice::none;
    if (has_usual_length()) return Notice::has_gone_on;
    return length() > baseline_.length ? Notice::by_its_wait : Notice::left_early;
  }

  // It may send more before it waits, and then only the length of its run shows the wait.
  bool has_waited(std::size_t behind_turn, std::size_t behind_index) const {
    if (!is_about(run_.pause_behind(behind_index), usual_.dialogue.pause_behind(behind_turn),
                  jitter()))
      return true;
    const bool has_repeated = std::ranges::any_of(
        run_.turns, [this](const Turn& turn) { return has_failed_first(turn); });
    return !baseline_.app_stays && !has_repeated && !has_usual_length();
  }

  Loss lost_answer(std::size_t request, std::size_t index) const {
    const std::vector<std::size_t> wanted = usual_.answer_to(request);
    const std::span<const std::size_t> got = pairs_.answers_to(index);
    const std::size_t part = wanted[got.size()];
    const unit::Origin& origin = usual_turn(part).origin;
    const Notice notice = is_made_good(request)                              ? Notice::made_good
                          : origin.stated || origin.maker == Maker::protocol ? Notice::sure
                          : has_waited(got.empty() ? request : wanted[got.size() - 1],
                                       got.empty() ? index : got.back())
                              ? Notice::by_its_wait
                              : Notice::has_gone_on;
    // Without a handshake, only the lack of an answer tells APP that its request was lost.
    const bool is_request_lost =
        run_.turns[index].tries.count == 0 && got.empty() && pairs_.was_hit(index);
    return {.what = Missing::answer,
            .turn = part,
            .notice = notice,
            .is_abandoned = is_request_lost && notice != Notice::has_gone_on &&
                            !pairs_.has_come_again(request, true)};
  }

  const Baseline& baseline_;
  const UsualDialogue& usual_;
  const Dialogue& run_;
  const Injection& injection_;
  const Pairing pairs_;
};

// The data is wrong from then on, so only the telegram that was changed can be missed.
std::vector<Loss> loss_of_changed_telegram(const Case& which, const Baseline& baseline,
                                           const Dialogue& run, const Injection& injection) {
  const bool has_come = std::ranges::any_of(run.turns, [&](const Turn& turn) {
    return turn.from == Side::plc && turn.time >= injection.began;
  });
  if (has_come) return {};
  const std::vector<Known>& known = baseline.lines[which.line].known;
  return {
      {known[which.turn].role == Role::answer ? Missing::answer : Missing::unasked, which.turn}};
}

// The nearest two of APP's telegrams that are the same, one of which is that one.
std::optional<std::pair<std::size_t, std::size_t>> find_polls(const UsualDialogue& usual,
                                                              std::size_t turn) {
  const std::vector<Turn>& turns = usual.dialogue.turns;
  std::optional<std::size_t> before;
  std::optional<std::size_t> behind;
  for (std::size_t other = 0; other < turns.size() && !behind; ++other) {
    if (other == turn || turns[other].from != Side::pc || !usual.is_same(turn, turns[other].data))
      continue;
    (other < turn ? before : behind) = other;
  }
  if (behind) return std::pair(turn, *behind);
  if (before) return std::pair(*before, turn);
  return std::nullopt;
}

}  // namespace

std::vector<Loss> find_losses(const Case& which, const Baseline& baseline, const Dialogue& run,
                              const Injection& injection) {
  if (which.hardship.kind == Hardship::Kind::wrong_data)
    return loss_of_changed_telegram(which, baseline, run, injection);
  std::vector<Loss> losses = LossFinder(which, baseline, run, injection).losses();
  // APP may rightly take another course when it is told something else.
  for (Loss& loss : losses) {
    if (which.hardship.kind != Hardship::Kind::fatal &&
        which.hardship.tells != Hardship::Tells::the_same && loss.what == Missing::left_out)
      loss.notice = Notice::none;
  }
  return losses;
}

std::optional<Duration> find_poll_in_place_of_repetition(const Case& which,
                                                         const Baseline& baseline,
                                                         const Dialogue& run,
                                                         const Injection& injection) {
  // A sound program may pause for a moment in front of a repetition.
  constexpr Duration shortest_period = 500ms;
  constexpr Duration precision = 50ms;
  const UsualDialogue& usual = baseline.lines[which.line];
  if (which.hardship.if_not_repeated == nullptr) return std::nullopt;
  const auto polls = find_polls(usual, which.turn);
  const auto next = std::ranges::find_if(run.turns, [&](const Turn& turn) {
    return turn.from == Side::pc && turn.time >= injection.began;
  });
  if (!polls || next == run.turns.end()) return std::nullopt;
  // A program counts its period from the start of a poll, or from its end.
  const std::vector<Turn>& turns = usual.dialogue.turns;
  const auto [first, second] = *polls;
  const std::vector<std::size_t>& answers = usual.known[first].answers;
  const Duration period = turns[second].begun - turns[first].begun;
  const Duration rest = turns[second].begun - turns[answers.empty() ? first : answers.back()].time;
  const Duration delay = next->tries.last - injection.began;
  const bool was_due = is_about(next->tries.last - next->tries.first, period, precision) ||
                       is_about(delay, rest, precision);
  return was_due && delay >= shortest_period ? std::optional(delay) : std::nullopt;
}

}  // namespace si2emu::stress
