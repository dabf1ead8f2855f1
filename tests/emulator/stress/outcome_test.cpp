#include <map>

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
