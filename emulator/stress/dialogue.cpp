#include "emulator/stress/dialogue.hpp"

namespace si2emu::stress {
namespace {

using Maker = unit::Origin::Maker;
using Requests = std::vector<std::optional<std::size_t>>;

// Nothing tells why a STEP 5 program sends, so there time must. The PLC needs 100 ms to notice a
// job, and up to 300 ms to copy it.
constexpr Duration time_for_prompt_answer = 100ms;
constexpr Duration longest_gap_in_answer = 500ms;

bool is_answer_by_origin(const unit::Origin& origin) {
  if (origin.stated) return origin.stated == Role::answer;
  return origin.maker != Maker::step && origin.maker != Maker::timer;
}

// Takes the first telegram behind a request for its answer, unless that must be prompt and is not,
// and those that follow closely for further parts. True if the program also sends others.
bool find_answers_of_program(const std::vector<Turn>& turns, bool must_be_prompt,
                             Requests& requests) {
  bool sends_unasked = false;
  std::optional<std::size_t> before;
  for (std::size_t index = 0; index < turns.size(); ++index) {
    const Turn& turn = turns[index];
    if (turn.from != Side::plc || turn.origin.maker != Maker::program) continue;
    bool is_answer = turn.behind.has_value();
    if (is_answer && before && turns[*before].behind == turn.behind &&
        (requests[*before] || !must_be_prompt)) {
      is_answer = requests[*before] && turn.begun - turns[*before].time <= longest_gap_in_answer;
    } else if (is_answer && must_be_prompt) {
      is_answer = turn.ordered - turns[*turn.behind].time <= time_for_prompt_answer;
    }
    requests[index] = is_answer ? turn.behind : std::nullopt;
    // What a program says first may be a greeting, which it never repeats.
    sends_unasked = sends_unasked || (!is_answer && index > 0);
    before = index;
  }
  return sends_unasked;
}

}  // namespace

Duration Dialogue::pause_behind(std::size_t turn) const {
  Time next = open_tries.count > 0 ? open_tries.first : end;
  for (std::size_t index = turn + 1; index < turns.size(); ++index) {
    if (turns[index].from != Side::pc) continue;
    next = turns[index].begun;
    break;
  }
  return next - turns[turn].time;
}

Requests Dialogue::find_requests() const {
  Requests requests(turns.size());
  for (std::size_t index = 0; index < turns.size(); ++index) {
    if (turns[index].from == Side::plc && is_answer_by_origin(turns[index].origin))
      requests[index] = turns[index].behind;
  }
  if (find_answers_of_program(turns, false, requests))
    find_answers_of_program(turns, true, requests);
  return requests;
}

}  // namespace si2emu::stress
