#include "emulator/stress/second_look.hpp"

#include "drivers/p3964/rules.hpp"
#include "support/support.hpp"

namespace si2emu::test {
namespace {

using drivers::p3964::rules::gap;
using drivers::p3964::rules::wrong_bcc;
using drivers::rules::crash;
using drivers::rules::false_success;
using drivers::rules::near_limit;
using scenario::Status;
using stress::Look;

// One finding a second, in this order.
Look run_with(Status status, const std::vector<const drivers::Rule*>& rules = {}) {
  Look look{{status}};
  if (status != Status::passed) look.verdict.failures.push_back({"a step was not met"});
  Time time{};
  for (const drivers::Rule* rule : rules)
    look.verdict.findings.push_back({rule, "seen", time += 1s});
  return look;
}

Look stalled(Look look, Time doubted_at = never) {
  look.host.has_stalled = true;
  if (doubted_at != never) look.host.doubted = {&gap, "seen", doubted_at};
  return look;
}

// The first run has company. It requires that exactly these runs are asked for.
scenario::Verdict verdict(std::vector<Look> looks) {
  looks.front().host.had_company = true;
  stress::Experience experience;
  for (std::size_t count = 1; count <= looks.size(); ++count) {
    experience.learn(std::span(looks).first(count));
    REQUIRE(experience.wants_another(std::span(looks).first(count)) == (count < looks.size()));
  }
  return stress::judge_together(looks);
}

std::string names_in(const scenario::Verdict& result) {
  std::vector<std::string> names;
  names.reserve(result.findings.size());
  for (const line::Finding& finding : result.findings) names.emplace_back(finding.rule->name);
  return join(names, " ");
}

TEST_CASE("a timing error that does not show alone is a note") {
  const auto result = verdict({run_with(Status::failed, {&gap}), run_with(Status::passed)});
  CHECK(result.status == Status::passed);
  CHECK(join(result.notes, "") == "this did not show when the case was run again: gap: seen");
}

TEST_CASE("a warning in both runs does not hide that the first has failed") {
  const auto result = verdict(
      {run_with(Status::failed, {&near_limit, &gap}), run_with(Status::passed, {&near_limit})});
  CHECK(join(result.notes, "") == "this did not show when the case was run again: gap: seen");
}

TEST_CASE("a timing error that shows alone too fails the case") {
  const auto result = verdict({run_with(Status::failed, {&gap}), run_with(Status::failed, {&gap})});
  CHECK(result.status == Status::failed);
  CHECK(names_in(result) == "gap");
}

TEST_CASE("an error that came before any slip in time survives a second run that passes") {
  const auto first = GENERATE(run_with(Status::failed, {&wrong_bcc, &gap, &false_success}),
                              run_with(Status::failed, {&near_limit, &wrong_bcc}),
                              stalled(run_with(Status::failed, {&wrong_bcc}), Time(2s)));
  const auto result = verdict({first, run_with(Status::passed)});
  CHECK(result.status == Status::failed);
  CHECK(names_in(result) == "wrong-bcc");
  CHECK(join(result.notes, "").ends_with("this fault comes and goes"));
}

TEST_CASE("an error that came after a slip in time may be its result") {
  const auto first = GENERATE(run_with(Status::failed, {&gap, &false_success}),
                              stalled(run_with(Status::failed, {&false_success}), Time(500ms)));
  CHECK(verdict({first, run_with(Status::passed)}).status == Status::passed);
}

TEST_CASE("a timing warning does not excuse a failed step, but a stall does") {
  const auto first = run_with(Status::failed, {&near_limit});
  const auto result = verdict({first, run_with(Status::passed)});
  CHECK(result.status == Status::failed);
  CHECK(result.findings.empty());
  CHECK(verdict({stalled(first), run_with(Status::passed)}).status == Status::passed);
}

TEST_CASE("a sure failure outlasts further runs, and gains the findings of the last") {
  const auto result = verdict({run_with(Status::failed, {&wrong_bcc, &gap}),
                               stalled(run_with(Status::undecided), Time(1s)),
                               run_with(Status::passed, {&near_limit})});
  CHECK(result.status == Status::failed);
  CHECK(names_in(result) == "wrong-bcc near-limit");
}

TEST_CASE("a case is not run again for a crash, or for an error that needs no clock") {
  CHECK(verdict({run_with(Status::failed, {&gap, &crash})}).status == Status::failed);
  CHECK(verdict({run_with(Status::failed, {&wrong_bcc})}).status == Status::failed);
}

TEST_CASE("a case that the host spoils every time stays undecided after four runs") {
  const auto spoiled = stalled(run_with(Status::undecided), Time(1s));
  CHECK(verdict({spoiled, spoiled, spoiled, spoiled}).status == Status::undecided);
}

TEST_CASE("other programs on the host put a lone case in doubt only for a timing error") {
  const auto is_in_doubt = [](Look look, bool is_host_busy) {
    look.host.was_busy = is_host_busy;
    stress::Experience experience;
    experience.learn({&look, 1});
    return experience.wants_another({&look, 1});
  };
  CHECK(is_in_doubt(run_with(Status::failed, {&gap}), true));
  CHECK_FALSE(is_in_doubt(run_with(Status::failed, {&gap}), false));
  CHECK_FALSE(is_in_doubt(run_with(Status::passed, {&near_limit}), true));
}

}  // namespace
}  // namespace si2emu::test
