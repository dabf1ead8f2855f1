#include "emulator/stress/pairing.hpp"

#include <algorithm>

namespace si2emu::stress {

Pairing::Pairing(const Case& which, const Baseline& baseline, const Dialogue& run,
                 const Injection& injection)
    : kind_(which.hardship.kind),
      usual_(baseline.lines[which.line]),
      run_(run),
      injection_(injection),
      answers_(run.turns.size()),
      partners_(usual_.known.size()) {
  find_answers();
  for (std::size_t index = 0; index < run.turns.size(); ++index)
    unpaired_[static_cast<std::size_t>(run.turns[index].from)].push_back(index);
  pair_turns(std::array{&Pairing::is_same, &Pairing::stands_for});
  // A program that never exits sends new telegrams anyway.
  if (!baseline.app_stays) pair_turns(std::array{&Pairing::looks_like});
}

bool Pairing::was_hit(std::size_t index) const {
  const Turn& turn = run_.turns[index];
  return kind_ == Hardship::Kind::fatal && turn.time >= injection_.began &&
         turn.begun <= injection_.over;
}

const Known* Pairing::find_in_clean_run(const Turn& turn) const {
  for (std::size_t usual = 0; usual < usual_.known.size(); ++usual) {
    const Turn& one = usual_.dialogue.turns[usual];
    if (one.from == turn.from && one.data == turn.data) return &usual_.known[usual];
  }
  return nullptr;
}

void Pairing::find_answers() {
  const std::vector<std::optional<std::size_t>> requests = run_.find_requests();
  for (std::size_t index = 0; index < run_.turns.size(); ++index) {
    const Turn& turn = run_.turns[index];
    if (turn.from != Side::plc || !turn.behind || !usual_.takes_for_answer(turn.origin)) continue;
    // Without a checksum, a piece of a telegram looks like a whole one.
    if (was_hit(index) && find_in_clean_run(turn) == nullptr) continue;
    // The hardship may have made a program's answer too slow to look like one.
    const Known* known = !requests[index] && turn.origin.maker == unit::Origin::Maker::program
                             ? find_in_clean_run(turn)
                             : nullptr;
    if (requests[index] || (known != nullptr && known->role == Role::answer))
      answers_[*turn.behind].push_back(index);
  }
}

// Where only pauses end telegrams, two parts may have become one.
bool Pairing::is_answered(std::size_t turn, std::size_t index) const {
  const auto size_of = [](std::span<const std::size_t> parts, const Dialogue& dialogue) {
    std::size_t size = 0;
    for (const std::size_t part : parts) size += dialogue.turns[part].data.size();
    return size;
  };
  const std::vector<std::size_t> wanted = usual_.answer_to(turn);
  return answers_[index].size() >= wanted.size() ||
         size_of(answers_[index], run_) >= size_of(wanted, usual_.dialogue);
}

bool Pairing::is_same(std::size_t turn, std::size_t index) const {
  const Turn& seen = run_.turns[index];
  return seen.from == usual_.dialogue.turns[turn].from && usual_.is_same(turn, seen.data);
}

bool Pairing::stands_for(std::size_t turn, std::size_t index) const {
  const Turn& seen = run_.turns[index];
  return seen.from == usual_.dialogue.turns[turn].from && usual_.stands_for(turn, seen.data);
}

bool Pairing::looks_like(std::size_t turn, std::size_t index) const {
  const Turn& seen = run_.turns[index];
  if (seen.from != Side::pc || seen.data.size() != usual_.dialogue.turns[turn].data.size())
    return false;
  for (std::size_t other = 0; other < partners_.size(); ++other) {
    if (is_same(other, index)) return false;
  }
  return true;
}

void Pairing::pair_turns(std::span<const Likeness> likenesses) {
  for (const bool must_be_answered : {true, false}) {
    for (const Likeness is_alike : likenesses) {
      for (std::size_t turn = 0; turn < partners_.size(); ++turn) {
        if (partners_[turn] || usual_.known[turn].role == Role::answer) continue;
        std::list<std::size_t>& pool =
            unpaired_[static_cast<std::size_t>(usual_.dialogue.turns[turn].from)];
        const auto found = std::ranges::find_if(pool, [&](std::size_t index) {
          return (this->*is_alike)(turn, index) && (!must_be_answered || is_answered(turn, index));
        });
        if (found == pool.end()) continue;
        partners_[turn] = *found;
        pool.erase(found);
      }
    }
  }
}

bool Pairing::has_come_again(std::size_t turn, bool must_be_answered) const {
  for (std::size_t index = 0; index < run_.turns.size(); ++index) {
    if (run_.turns[index].time >= injection_.began && stands_for(turn, index) &&
        (!must_be_answered || is_answered(turn, index)))
      return true;
  }
  return false;
}

}  // namespace si2emu::stress
