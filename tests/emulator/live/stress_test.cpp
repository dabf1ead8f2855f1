#include "emulator/live/stress.hpp"

#include "support/support.hpp"

namespace si2emu::test {
namespace {

using drivers::Hardship;
using Means = Hardship::Means;

// A letter for each 100 ms: APP's telegram, the PLC's, a heartbeat, or a dot for nothing. APP exits
// at the end. It gives each case that knows of a later part, with its telegram and `exits_after`.
std::string cases_for_later_parts(std::string_view letters, Means means = Means::unplug) {
  scenario::Dialogue dialogue{
      .hardships = {{.name = "cut", .kind = Hardship::Kind::fatal, .means = means, .hits = {}}}};
  Time now{};
  for (const char letter : letters) {
    now += 100ms;
    if (letter == '.') continue;
    dialogue.turns.push_back({.from = letter == 'A' ? drivers::Side::pc : drivers::Side::plc,
                              .time = now,
                              .is_unasked = letter == 'h',
                              .is_periodic = letter == 'h',
                              .begun_at = now});
  }
  const scenario::Result clean_run{.dialogues = {dialogue}, .bench_time = now.time_since_epoch()};
  std::vector<std::string> cases;
  for (const live::StressCase& one : live::plan_stress(clean_run, 0s).cases) {
    if (const Node* time = one.hardship.find("exits_after"))
      cases.push_back(one.id + " " + one.hardship.find("telegram")->text + " " + time->text);
  }
  return join(cases, ", ");
}

TEST_CASE("a later part of an answer gets a case, even if no usual place falls on it") {
  CHECK(cases_for_later_parts("APP.") == "cut-last 3 200ms");
  CHECK(cases_for_later_parts("APPAPAP") == "cut-rest 3 500ms");
}

TEST_CASE("a telegram is a part of the answer for 500 ms behind the one before") {
  CHECK(cases_for_later_parts("AP....P") == "cut-last 3 500ms");
  CHECK(cases_for_later_parts("AP.....PP").empty());
}

TEST_CASE("a heartbeat is no part of an answer, and neither ends one nor prolongs it") {
  CHECK(cases_for_later_parts("APhh").empty());
  CHECK(cases_for_later_parts("APhP") == "cut-last 4 200ms");
  CHECK(cases_for_later_parts("AP.h.h.hP").empty());
}

TEST_CASE("STOP takes away the telegram behind the one that it hits") {
  CHECK(cases_for_later_parts("APP.", Means::stop) == "cut-middle 2 200ms");
}

}  // namespace
}  // namespace si2emu::test
