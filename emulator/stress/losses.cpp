#include "emulator/stress/losses.hpp"

#include <algorithm>
#include <list>

namespace si2emu::stress {
namespace {

using Maker = unit::Origin::Maker;
using Notice = Loss::Notice;

// What two runs of the same program differ by, even on a quiet host.
constexpr Duration usual_jitter = 200ms;

bool is_about(Duration time, Duration usual, Duration jitter) {
  return std::chrono::abs(time - usual) <= jitter + usual / 10;
}

// Pairs each turn of the clean run with one of this run. Order does not count, since a program may
// repeat a job or begin its dialogue anew.
class Comparison {
 public:
  Comparison(const Case& which, const Baseline& baseline, const Dialogue& run,
             const Injection& injection)
      : which_(which),
        baseline_(baseline),
        usual_(baseline.lines[which.line]),
        run_(run),
        injection_(injection),
        answers_(run.turns.size()),
        partners_(usual_.known.size()) {
    find_answers();
    pair_turns();
  }

  std::vector<Loss> losses() const {
    std::vector<Loss> all;
    const std::optional<Loss> given_up = find_given_up();
    if (given_up) all.push_back(*given_up);
    bool lacks_unasked = false;
    for (std::size_t turn = 0; turn < partners_.size(); ++turn) {
      const std::optional<Loss> loss = loss_at(turn, lacks_unasked);
      if (!loss) continue;
      all.push_back(*loss);
      lacks_unasked = lacks_unasked || loss->what == Missing::unasked;
    }
    return all;
  }

 private:
  const Turn& usual_turn(std::size_t turn) const { return usual_.dialogue.turns[turn]; }

  bool was_hit(const Turn& turn) const {
    return which_.hardship.kind == Hardship::Kind::fatal && turn.time >= injection_.began &&
           turn.begun <= injection_.over;
  }

  bool was_said_before(const Turn& turn) const {
    return std::ranges::any_of(usual_.dialogue.turns, [&](const Turn& one) {
      return one.from == turn.from && one.data == turn.data;
    });
  }

  // Without a checksum, a piece of a telegram looks like a whole one.
  bool is_whole(const Turn& turn) const { return !was_hit(turn) || was_said_before(turn); }

  // The hardship may have made a program's answer too slow to look like one.
  bool is_known_answer(const Turn& turn) const {
    for (std::size_t usual = 0; usual < usual_.known.size(); ++usual) {
      if (usual_.known[usual].role == Role::answer && usual_turn(usual).data == turn.data)
        return true;
    }
    return false;
  }

  void find_answers() {
    const std::vector<std::optional<std::size_t>> requests = run_.find_requests();
    for (std::size_t index = 0; index < run_.turns.size(); ++index) {
      const Turn& turn = run_.turns[index];
      if (turn.from != Side::plc || !turn.behind || !usual_.takes_for_answer(turn.origin) ||
          !is_whole(turn))
        continue;
      if (requests[index] || (turn.origin.maker == Maker::program && is_known_answer(turn)))
        answers_[*turn.behind].push_back(index);
    }
  }

  // Where only pauses end telegrams, two parts may have become one.
  bool is_answered(std::size_t turn, std::size_t index) const {
    const auto size_of = [](std::span<const std::size_t> parts, const Dialogue& dialogue) {
      std::size_t size = 0;
      for (const std::size_t part : parts) size += dialogue.turns[part].data.size();
      return size;
    };
    const std::vector<std::size_t> wanted = usual_.answer_to(turn);
    return answers_[index].size() >= wanted.size() ||
           size_of(answers_[index], run_) >= size_of(wanted, usual_.dialogue);
  }

  bool is_same(std::size_t turn, std::size_t index) const {
    const Turn& seen = run_.turns[index];
    return seen.from == usual_turn(turn).from && usual_.is_same(turn, seen.data);
  }

  // A time stamp goes on changing in bytes that were still the same in the clean runs. So a
  // telegram that is new stands for the one that it is nearest to, if that is known to change.
  bool is_changed_form(std::size_t turn, std::size_t index) const {
    const Known& known = usual_.known[turn];
    const Turn& seen = run_.turns[index];
    if (!known.changes() || seen.from != Side::pc) return false;
    if (!known.has_changed_length && seen.data.size() != usual_turn(turn).data.size()) return false;
    const std::size_t distance = usual_.distance(turn, seen.data);
    for (std::size_t other = 0; other < partners_.size(); ++other) {
      if (usual_turn(other).from == Side::pc && usual_.distance(other, seen.data) < distance)
        return false;
    }
    return true;
  }

  void pair_turns() {
    std::list<std::size_t> free[2];
    for (std::size_t index = 0; index < run_.turns.size(); ++index)
      free[static_cast<int>(run_.turns[index].from)].push_back(index);
    for (const bool must_be_answered : {true, false}) {
      for (const auto is_alike : {&Comparison::is_same, &Comparison::is_changed_form}) {
        for (std::size_t turn = 0; turn < partners_.size(); ++turn) {
          if (partners_[turn] || usual_.known[turn].role == Role::answer) continue;
          std::list<std::size_t>& pool = free[static_cast<int>(usual_turn(turn).from)];
          const auto found = std::ranges::find_if(pool, [&](std::size_t index) {
            return (this->*is_alike)(turn, index) &&
                   (!must_be_answered || is_answered(turn, index));
          });
          if (found == pool.end()) continue;
          partners_[turn] = *found;
          pool.erase(found);
        }
      }
    }
  }

  // Whether that telegram has got through since the hardship began, and has had its answer.
  bool has_come_again(std::size_t turn, bool must_be_answered) const {
    for (std::size_t index = 0; index < run_.turns.size(); ++index) {
      if (run_.turns[index].time >= injection_.began &&
          (is_same(turn, index) || is_changed_form(turn, index)) &&
          (!must_be_answered || is_answered(turn, index)))
        return true;
    }
    return false;
  }

  std::optional<std::size_t> nth_of_app(std::size_t number) const {
    for (std::size_t turn = 0; turn < partners_.size(); ++turn) {
      if (usual_turn(turn).from == Side::pc && number-- == 0) return turn;
    }
    return std::nullopt;
  }

  // One try looks like another, so it is its place in the dialogue that tells which telegram
  // failed.
  std::optional<Loss> find_given_up() const {
    std::size_t number = 0;
    int tries = run_.open_tries.count;
    for (const Turn& turn : run_.turns) {
      if (turn.from != Side::pc) continue;
      if (turn.time >= injection_.began && turn.tries.count > 1) {
        tries = turn.tries.count - 1;
        break;
      }
      ++number;
    }
    const std::optional<std::size_t> turn = tries > 0 ? nth_of_app(number) : std::nullopt;
    if (!turn || partners_[*turn] || has_come_again(*turn, false)) return std::nullopt;
    return Loss{Missing::given_up, *turn, Notice::sure, tries};
  }

  // A program that polls for a certain time gets fewer polls through. But steps say how many count.
  bool is_made_good(std::size_t turn) const {
    const std::optional<std::size_t> first_not_taken = nth_of_app(baseline_.steps.telegrams_taken);
    return first_not_taken && turn >= *first_not_taken && has_come_again(turn, true);
  }

  std::optional<Loss> loss_at(std::size_t turn, bool lacks_unasked) const {
    const Role role = usual_.known[turn].role;
    if (role == Role::answer) return std::nullopt;  // It is judged with its request.
    if (role == Role::unasked) {
      if (partners_[turn] || usual_turn(turn).origin.maker == Maker::timer) return std::nullopt;
      return Loss{Missing::unasked, turn, Notice::none};
    }
    if (partners_[turn])
      return is_answered(turn, *partners_[turn]) ? std::nullopt : std::optional(lost_answer(turn));
    const bool is_visible = role == Role::request || usual_turn(turn).tries.count > 0;
    const bool has_run_longer = run_.end - run_.start > baseline_.length &&
                                !is_about(run_.end - run_.start, baseline_.length, jitter());
    const Notice notice = !is_visible          ? Notice::none
                          : is_made_good(turn) ? Notice::made_good
                          : !lacks_unasked     ? Notice::sure
                          : has_run_longer     ? Notice::by_its_wait
                                               : Notice::none;
    return Loss{Missing::left_out, turn, notice, 0, lacks_unasked};
  }

  Loss lost_answer(std::size_t request) const {
    const std::size_t index = *partners_[request];
    const std::vector<std::size_t> wanted = usual_.answer_to(request);
    const std::vector<std::size_t>& got = answers_[index];
    const std::size_t part = wanted[got.size()];
    const unit::Origin& origin = usual_turn(part).origin;
    const bool is_in_time = is_about(
        run_.pause_behind(got.empty() ? index : got.back()),
        usual_.dialogue.pause_behind(got.empty() ? request : wanted[got.size() - 1]), jitter());
    const Notice notice = is_made_good(request)                              ? Notice::made_good
                          : origin.stated || origin.maker == Maker::protocol ? Notice::sure
                          : is_in_time                                       ? Notice::none
                                                                             : Notice::by_its_wait;
    // Without a handshake, only the lack of an answer tells APP that its request was lost.
    const Turn& sent = run_.turns[index];
    const bool is_request_lost = sent.tries.count == 0 && got.empty() && was_hit(sent) &&
                                 notice != Notice::none && !has_come_again(request, true);
    return is_request_lost ? Loss{Missing::given_up, request, notice}
                           : Loss{Missing::answer, part, notice};
  }

  Duration jitter() const { return usual_jitter + baseline_.jitter; }

  const Case& which_;
  const Baseline& baseline_;
  const UsualDialogue& usual_;
  const Dialogue& run_;
  const Injection& injection_;
  std::vector<std::vector<std::size_t>> answers_;     // For each turn of the run.
  std::vector<std::optional<std::size_t>> partners_;  // For each turn of the baseline.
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
  return Comparison(which, baseline, run, injection).losses();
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
