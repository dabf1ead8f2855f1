#include "emulator/stress/outcome.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "emulator/stress/exchanges.hpp"

namespace si2emu::stress {
namespace {

using scenario::OutcomeDifference;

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
           "is only chatter, or has a row's number, leave that out with outcome.only";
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

line::Finding finding_of(const OutcomeDifference& difference, const drivers::Rule& rule,
                         const Hardship& hardship, const Observed& observed) {
  line::Finding finding = observed.run.finding(
      rule, fmt::format("{} when {}", difference.summary(), hardship.description));
  finding.details = difference.details();
  finding.own_consequence = meaning_of(difference);
  finding.own_remedy = cure_for(difference, hardship);
  finding.topic = finding.own_consequence + finding.own_remedy;
  return finding;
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

OutcomeRuling judge_outcome(const Case& which, const Baseline& baseline, const Observed& observed,
                            std::span<const Loss> losses) {
  const Hardship& hardship = which.hardship;
  const OutcomeRule rule = look_up_outcome(hardship, observed.ending);
  if (rule == OutcomeRule::anything) return {};
  if (observed.run.outcome_failure) return {.harm = drivers::Harm::anything};
  if (!baseline.outcome || !observed.run.outcome) return {};
  const Exchanges exchanges(baseline.lines[which.line], observed.dialogues[which.line],
                            observed.injection);
  auto difference =
      OutcomeDifference::between(*baseline.outcome, *observed.run.outcome,
                                 [&](std::size_t count) { return exchanges.allowance_for(count); });
  OutcomeRuling ruling;
  if (!difference.foreign.empty() &&
      difference.foreign.size() <= exchanges.news() * baseline.outcome->size()) {
    ruling.gap = fmt::format(
        "whether APP stores a wrong value after {}, since the PLC has then sent data that the "
        "clean run did not have; "
        "let the PLC's values be constant, and keep them in a data block",
        hardship.name);
    difference.foreign.clear();
    difference.missing.clear();
  }
  if (rule != OutcomeRule::the_same) difference.out_of_order.clear();
  // Steps that the hardship has thrown off never send the rest, and APP cannot store that.
  const bool was_all_sent = observed.steps.stopped_at_app ||
                            std::ranges::count(losses, Missing::unasked, &Loss::what) == 0;
  const bool may_lack_lines =
      rule == OutcomeRule::nothing_false || (rule == OutcomeRule::whole && !was_all_sent);
  const OutcomeDifference lack{.missing = may_lack_lines ? std::exchange(difference.missing, {})
                                                         : scenario::Lines{}};
  if (!difference.is_empty()) {
    const bool is_fault = !hardship.can_mislead_any_program;
    ruling.finding = finding_of(
        difference, is_fault ? drivers::rules::wrong_outcome : drivers::rules::doubtful_outcome,
        hardship, observed);
    if (is_fault) ruling.harm = difference.harm();
  } else if (!lack.is_empty() && losses.empty() && exchanges.has_all_arrived() &&
             observed.ending != Ending::error && hardship.tells == Hardship::Tells::the_same) {
    // APP may have broken off what it was doing, and may have said so where we do not look.
    ruling.finding = finding_of(lack, drivers::rules::doubtful_outcome, hardship, observed);
  }
  return ruling;
}

}  // namespace si2emu::stress
