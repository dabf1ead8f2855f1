#include "emulator/stress/outcome.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

namespace si2emu::stress {
namespace {

using scenario::OutcomeDifference;

// A step may send before APP has seen its request accepted, and has then answered it all the same.
// Such a request has no turn, so `nullopt` stands for it.
std::size_t answered_requests_in(const Dialogue& dialogue) {
  const std::vector<std::optional<std::size_t>> requests = dialogue.find_requests();
  std::set<std::optional<std::size_t>> answered;
  for (std::size_t index = 0; index < requests.size(); ++index) {
    const unit::Origin& origin = dialogue.turns[index].origin;
    const bool is_early =
        origin.maker == unit::Origin::Maker::step_behind_receive && !origin.stated;
    if (requests[index] || is_early) answered.insert(requests[index]);
  }
  return answered.size();
}

std::string meaning_of(const OutcomeDifference& difference) {
  std::vector<std::string_view> parts;
  if (!difference.doubled.empty()) parts.emplace_back("what has happened once is booked twice");
  if (!difference.foreign.empty())
    parts.emplace_back("a value is booked that the plant has never had");
  if (!difference.missing.empty())
    parts.emplace_back("something has happened that is booked nowhere");
  if (!difference.out_of_order.empty())
    parts.emplace_back("things are booked in another order than they have happened");
  return join(parts, ", and ");
}

std::string cure_for(const OutcomeDifference& difference, const Hardship& hardship) {
  if (hardship.can_mislead_any_program)
    return "the protocol cannot tell two such answers apart, so wait longer for an answer, and "
           "pause and empty the input before the next request";
  if (!difference.foreign.empty())
    return "use only a telegram that is whole, accepted, and meant for this request; if the line "
           "is only chatter, leave it out with outcome.only";
  if (difference.doubled.empty())
    return "store each telegram that you have accepted, also one that comes while you send";
  if (hardship.kind != Hardship::Kind::ambiguous)
    return "store a telegram only once you have accepted it, and a job only once it has got "
           "through";
  return fmt::format(
      "the protocol cannot prevent this repetition, so put a running number into the data, and "
      "pass over one that you have had; "
      "if you cannot, write 'known: {{wrong-outcome@{}: REASON}}'",
      hardship.name);
}

}  // namespace

void require_steady_outcome(std::span<const Observed> clean_runs, const Span& span) {
  const scenario::Lines& first = *clean_runs.front().run.outcome;
  if (first.empty())
    throw InputError(span, "the outcome of the clean run is empty, so it would test nothing",
                     "check where APP stores its results, and what 'only' matches");
  for (const Observed& other : clean_runs.subspan(1)) {
    const auto difference = OutcomeDifference::between(first, *other.run.outcome);
    if (difference.is_empty()) continue;
    throw InputError(span,
                     "two clean runs have different outcomes: " + join(difference.details(), "; "),
                     "leave time stamps out with 'only: REGEX', write 'as: set' for a poller, and "
                     "let APP store its results in {tmp}");
  }
}

std::optional<line::Finding> judge_outcome(const Case& which, const Baseline& baseline,
                                           const Observed& observed, std::span<const Loss> losses) {
  const Hardship& hardship = which.hardship;
  const OutcomeRule rule = look_up_outcome(hardship, observed.ending);
  if (!baseline.outcome || !observed.run.outcome || rule == OutcomeRule::anything)
    return std::nullopt;
  // A line may come more often if APP has asked more often, and was answered.
  const std::size_t usual = answered_requests_in(baseline.lines[which.line].dialogue);
  const std::size_t spare =
      std::max(answered_requests_in(observed.dialogues[which.line]), usual) - usual;
  auto difference = OutcomeDifference::between(*baseline.outcome, *observed.run.outcome, spare);
  if (rule != OutcomeRule::the_same) difference.out_of_order.clear();
  // Steps that the hardship has thrown off never send the rest, and APP cannot store that.
  const bool was_all_sent = std::ranges::count(losses, Missing::unasked, &Loss::what) == 0;
  if (rule == OutcomeRule::nothing_false || (rule == OutcomeRule::whole && !was_all_sent))
    difference.missing.clear();
  if (difference.is_empty()) return std::nullopt;
  line::Finding finding =
      observed.run.finding(hardship.can_mislead_any_program ? drivers::rules::unavoidable_outcome
                                                            : drivers::rules::wrong_outcome,
                           fmt::format("{} when {}", difference.summary(), hardship.description));
  finding.details = difference.details();
  finding.own_consequence = meaning_of(difference);
  finding.own_remedy = cure_for(difference, hardship);
  finding.topic = finding.own_consequence + finding.own_remedy;
  return finding;
}

}  // namespace si2emu::stress
