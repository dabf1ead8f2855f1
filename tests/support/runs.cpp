#include "support/runs.hpp"

#include <map>
#include <utility>

namespace si2emu::test {
namespace {

using stress::Ending;
using stress::Side;
using Maker = unit::Origin::Maker;

void add_turn(stress::Dialogue& dialogue, std::string_view part, Time begun) {
  const std::map<char, Maker> makers{{'<', Maker::reply},   {'=', Maker::step_behind_receive},
                                     {'!', Maker::step},    {'~', Maker::timer},
                                     {'%', Maker::program}, {'#', Maker::protocol}};
  const std::size_t marks = part.find_first_not_of(part.front());
  const std::string_view data = part.substr(marks, part.find('@') - marks);
  stress::Turn turn{.from = makers.contains(part.front()) ? Side::plc : Side::pc,
                    .data = to_bytes(bytes_of(data)),
                    .begun = begun,
                    .time = begun + 100ms,
                    .ordered = begun};
  if (part.front() == '>') {
    const stress::Tries open = std::exchange(dialogue.open_tries, {});
    turn.tries = {open.count + static_cast<int>(marks), open.count > 0 ? open.first : begun, begun};
    turn.begun = turn.tries.first;
  }
  if (turn.from == Side::plc) turn.origin.maker = makers.at(part.front());
  if (part.ends_with("@answer")) turn.origin.stated = unit::Role::answer;
  if (part.ends_with("@unasked")) turn.origin.stated = unit::Role::unasked;
  for (std::size_t index = 0; index < dialogue.turns.size(); ++index) {
    if (turn.from == Side::plc && dialogue.turns[index].from == Side::pc) turn.behind = index;
  }
  dialogue.turns.push_back(turn);
}

}  // namespace

stress::Observed run_of(const std::string& text, Ending ending) {
  using Exit = live::AppRecord::Exit;
  constexpr Exit exits[] = {Exit::success, Exit::error, Exit::signal, Exit::stopped, Exit::stopped};
  stress::Observed observed{
      .run = {.exit = exits[static_cast<int>(ending)]}, .dialogues = {{}}, .ending = ending};
  stress::Dialogue& dialogue = observed.dialogues.front();
  Time now{};
  for (const std::string_view part : split_words(text)) {
    if (part.front() == '+') {
      now += *parse_unsigned(part.substr(1)) * 1ms;
    } else if (part == "*") {
      now += 1ms;
      observed.injection = {stress::Injection::State::applied, now, now};
    } else if (part == "/") {
      observed.injection.over = now;
      now += 1ms;
    } else if (part.front() == '?') {
      dialogue.open_tries = {static_cast<int>(part.size()), now, now};
    } else {
      add_turn(dialogue, part, now);
      now += 100ms;
    }
  }
  dialogue.end = now;
  return observed;
}

stress::Baseline baseline_of(const std::vector<std::string>& clean_runs, bool stays) {
  std::vector<stress::Observed> runs;
  runs.reserve(clean_runs.size());
  for (const std::string& text : clean_runs)
    runs.push_back(run_of(text, stays ? Ending::at_work : Ending::success));
  return stress::make_baseline(runs);
}

stress::Case case_of(stress::Hardship::Kind kind) {
  return {{"trouble", "there is trouble", kind}};
}

std::string word_for(const scenario::Verdict& verdict) {
  using scenario::Status;
  if (verdict.status == Status::passed) return "pass";
  if (verdict.status == Status::undecided) return "undecided";
  if (verdict.status == Status::skipped) return "not applied";
  return verdict.first_error() != nullptr ? std::string(verdict.first_error()->rule->name)
                                          : "failed";
}

}  // namespace si2emu::test
