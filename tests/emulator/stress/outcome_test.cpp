#include <map>

#include "drivers/p3964/rules.hpp"
#include "emulator/scenario/known.hpp"
#include "support/runs.hpp"
#include "support/support.hpp"

namespace si2emu::test {
namespace {

using scenario::Lines;
using stress::Ending;
using Kind = stress::Hardship::Kind;
using Tells = stress::Hardship::Tells;

// The clean run has stored a and b.
scenario::Verdict verdict_on(const stress::Case& which, const std::string& run, const Lines& stored,
                             Ending ending = Ending::success) {
  stress::Baseline baseline = baseline_of({">A <a >B <b"});
  baseline.outcome = {"a", "b"};
  stress::Observed observed = run_of(run, ending);
  observed.run.outcome = stored;
  return judge(which, baseline, observed);
}

std::string differences_that_count(const stress::Case& which, Ending ending) {
  const std::vector<std::pair<std::string_view, Lines>> outcomes{{"foreign", {"a", "b", "c"}},
                                                                 {"doubled", {"a", "a", "b"}},
                                                                 {"missing", {"a"}},
                                                                 {"order", {"b", "a"}}};
  std::vector<std::string_view> counted;
  for (const auto& [name, lines] : outcomes) {
    for (const line::Finding& finding :
         verdict_on(which, "* >A <a >B <b", lines, ending).findings) {
      if (finding.rule->name == "wrong-outcome") counted.push_back(name);
    }
  }
  return counted.empty() ? "none" : join(counted, ", ");
}

TEST_CASE("each cell of the manual's table of outcomes is what the judge does") {
  const std::map<std::string_view, std::pair<Kind, Tells>> rows{
      {"Recoverable", {Kind::recoverable, Tells::the_same}},
      {"Ambiguous", {Kind::ambiguous, Tells::the_same}},
      {"`error-reaction`", {Kind::ambiguous, Tells::a_refusal}},
      {"Fatal", {Kind::fatal, Tells::the_same}},
      {"`dle-reaction`, wrong data", {Kind::ambiguous, Tells::other_data}}};
  const std::string page = read_file(SI2EMU_ROOT "/docs/testing/verdict.md");
  std::size_t checked = 0;
  for (const std::string_view line : split(page, '\n')) {
    const std::vector<std::string_view> columns = split(line, '|');
    if (columns.size() != 5 || !rows.contains(trim(columns[1]))) continue;
    INFO(line);
    stress::Case which = case_of(rows.at(trim(columns[1])).first);
    which.hardship.tells = rows.at(trim(columns[1])).second;
    CHECK(differences_that_count(which, Ending::error) == trim(columns[2]));
    for (const Ending ending : {Ending::success, Ending::signal, Ending::at_work, Ending::idle})
      CHECK(differences_that_count(which, ending) == trim(columns[3]));
    ++checked;
  }
  CHECK(checked == rows.size());
}

TEST_CASE("a line may come more often only if APP has asked more often, and was answered") {
  const stress::Case which = case_of(Kind::fatal);
  CHECK(word_for(verdict_on(which, ">A <a >B * +5000 >A <a >B <b", {"a", "a", "b"})) == "pass");
  CHECK(word_for(verdict_on(which, ">A <a >B * +5000 >B <b", {"a", "a", "b"})) == "wrong-outcome");
  CHECK(word_for(verdict_on(which, ">A <a >B * +5000 >A <a >B <b", {"a", "a", "a", "b"})) ==
        "wrong-outcome");
}

TEST_CASE("more polls for the status do not excuse a doubled line") {
  stress::Baseline baseline = baseline_of({">P <p !w >P <p"}, true);
  baseline.outcome = {"w"};
  stress::Observed run = run_of(">P <p * !w !w >P <p >P <p >P <p", Ending::at_work);
  run.run.outcome = {"w", "w"};
  CHECK(word_for(judge(case_of(Kind::ambiguous), baseline, run)) == "wrong-outcome");
}

TEST_CASE("a program may store what the PLC has really sent, and the summary says so") {
  const scenario::Verdict verdict =
      verdict_on(case_of(Kind::fatal), ">A <a * +500 >B <0", {"a", "0"});
  CHECK(word_for(verdict) == "pass");
  CHECK_CONTAINS(join(verdict.gaps, ""), "the clean run did not have");
  CHECK(word_for(verdict_on(case_of(Kind::fatal), ">A <a * +500 >B <b", {"a", "0"})) ==
        "wrong-outcome");
}

TEST_CASE(
    "lines may be missing for steps that the line has thrown off, but not for APP's own fault") {
  stress::Baseline baseline = baseline_of({"!a !b"}, true);
  baseline.outcome = {"a", "b"};
  stress::Observed run = run_of("* !a !a", Ending::idle);
  run.run.outcome = {"a"};
  CHECK(word_for(judge(case_of(Kind::ambiguous), baseline, run)) == "pass");
  run.steps.stopped_at_app = true;
  CHECK(word_for(judge(case_of(Kind::ambiguous), baseline, run)) == "wrong-outcome");
}

TEST_CASE("a line that is missing although APP has acknowledged all gets a warning") {
  stress::Baseline baseline = baseline_of({"!a !b"}, true);
  baseline.outcome = {"a", "b"};
  baseline.lines.front().dialogue.line.has_handshake = true;
  const auto findings_of = [&](const std::string& dialogue) {
    stress::Observed run = run_of(dialogue, Ending::at_work);
    run.run.outcome = {"b"};
    const scenario::Verdict verdict = judge(case_of(Kind::fatal), baseline, run);
    CHECK(word_for(verdict) == "pass");
    return verdict.findings.size();
  };
  CHECK(findings_of("* !a !b") == 1);
  CHECK(findings_of("* !b") == 0);
}

TEST_CASE("a known finding excuses only what can follow from it") {
  namespace rules = drivers::p3964::rules;
  const auto status = [](const drivers::Rule& rule, const std::string& dialogue,
                         const Lines& stored, Ending ending) {
    stress::Baseline baseline = baseline_of({">A >B"});
    baseline.outcome = {"a", "b"};
    stress::Observed run = run_of(dialogue, ending);
    run.run.outcome = stored;
    run.run.bench.findings = {{&rule, "broke it"}};
    const std::vector<scenario::KnownFault> entries{{std::string(rule.name), "", "sold"}};
    return with_known_faults(judge(case_of(Kind::recoverable), baseline, run), entries, "a").status;
  };
  using enum scenario::Status;
  CHECK(status(rules::block_not_repeated, ">A * ?", {"a"}, Ending::error) == known);
  CHECK(status(rules::block_not_repeated, ">A * ?", {"a"}, Ending::success) == failed);
  CHECK(status(rules::block_not_repeated, ">A * ?", {"a", "a"}, Ending::error) == failed);
  CHECK(status(rules::late_answer, "* >A >B", {"a", "a", "b"}, Ending::success) == known);
  CHECK(status(rules::late_answer, "* >A >B", {"a", "x"}, Ending::success) == failed);
  CHECK(status(rules::bad_block_accepted, "* >A >B", {"a", "x"}, Ending::success) == known);
  CHECK(status(drivers::rules::port_settings, "* >A >B", {"a"}, Ending::success) == failed);
}

TEST_CASE("a program that has not come back fails, unless it says so") {
  stress::Case which = case_of(Kind::fatal);
  which.hardship = drivers::hardships::port_lost();
  const auto verdict = [&](const std::string& clean, bool stays, Ending ending) {
    stress::Observed run = run_of(">A *", ending);
    run.injection.lacks_comeback = true;
    return word_for(judge(which, baseline_of({clean}, stays), run));
  };
  CHECK(verdict(">A !u", true, Ending::at_work) == "port-not-reopened");
  CHECK(verdict(">A", true, Ending::success) == "port-not-reopened");
  CHECK(verdict(">A !u", false, Ending::success) == "port-not-reopened");
  CHECK(verdict(">A >B", false, Ending::success) == "false-success");
  CHECK(verdict(">A", false, Ending::success) == "pass");
  CHECK(verdict(">A !u", true, Ending::error) == "pass");
  CHECK(verdict(">A !u", true, Ending::signal) == "crash");
}

}  // namespace
}  // namespace si2emu::test
