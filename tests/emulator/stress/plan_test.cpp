#include "drivers/p3964/block.hpp"
#include "drivers/p3964/hardships.hpp"
#include "support/runs.hpp"
#include "support/support.hpp"

namespace si2emu::test {
namespace {

// A letter for each telegram: request, one-way, answer or unasked.
std::string roles_in(const std::string& run, bool stays = false) {
  const stress::Baseline baseline = baseline_of({run}, stays);
  std::string letters;
  for (const stress::Known& known : baseline.lines.front().known)
    letters += "roau"[static_cast<int>(known.role)];
  return letters;
}

// Each with the number of its telegram.
std::string cases_for(const std::string& run, std::string_view name) {
  stress::Baseline baseline = baseline_of({run});
  baseline.lines.front().dialogue.line.hardships = drivers::p3964::hardships_for({}, 12s);
  std::vector<std::string> cases;
  for (const stress::PlannedCase& one : make_plan(baseline, std::nullopt).cases) {
    if (one.id.starts_with(name))
      cases.push_back(one.id + " " + one.hardship.find("telegram")->text);
  }
  return join(cases, ", ");
}

TEST_CASE("the scenario's structure gives each telegram its role") {
  CHECK(roles_in("!hi >A <a ~h >B >C =c +5000 =d") == "urauoraa");
  CHECK(roles_in(">A =a >B =b", true) == "ouou");
  CHECK(roles_in("!one >ONE =two >TWO") == "uouo");
  CHECK(roles_in(">A <a@unasked >B ~b@answer") == "oura");
}

TEST_CASE("time tells the answers of a STEP 5 program") {
  CHECK(roles_in(">A +3000 %a +500 %b") == "raa");
  CHECK(roles_in(">A %a +501 %h") == "rau");
  CHECK(roles_in("%hi >A +3000 %a") == "ura");
  CHECK(roles_in(">A +101 %h +1000 %h >B +100 %b") == "ouura");
}

TEST_CASE("an answer and its later part get a case, even if no usual place falls on them") {
  CHECK(cases_for(">A =a =b", "cable-out") ==
        "cable-out-first 1, cable-out-middle 2, cable-out-last 3");
  CHECK(cases_for(">A =a =b >A =a >A =a", "cable-out").ends_with("-answer 2, cable-out-rest 3"));
  CHECK(cases_for(">A =a =b >A =a >A =a", "stop").ends_with("stop-rest 2"));
  CHECK(cases_for(">A =a ~h >A =a >A =a", "cable-out").ends_with("cable-out-answer 2"));
}

TEST_CASE("a conflict may hold an unasked telegram back, but never an answer") {
  CHECK(cases_for(">A <a >B <b", "conflict").empty());
  CHECK(cases_for(">A <a ~h +500 >B <b", "conflict") == "conflict-first 3");
}

TEST_CASE("a program that only listens gets its STX with another character too") {
  CHECK(cases_for("!a !b", "dle-with-stx") == "dle-with-stx-first 1, dle-with-stx-last 2");
  CHECK(cases_for("!a >B <b", "dle-with-stx") == "dle-with-stx-first 2");
}

TEST_CASE("control bytes keep the length, and go where they have room") {
  CHECK(cases_for("!a !bc", "control-bytes-1003-start") == "control-bytes-1003-start 2");
  const auto changed = [](const std::string& variant, const std::string& spelling) {
    const auto all = drivers::p3964::hardships_for({}, 12s);
    Bytes data = bytes(spelling);
    std::get<drivers::means::OtherData>(
        std::ranges::find(all, variant, &drivers::Hardship::variant)->means)
        .edit(data);
    return to_hex(data);
  };
  CHECK(changed("10-start", "41 42 43") == "10 42 43");
  CHECK(changed("1003-end", "41 42 43") == "41 10 03");
  // With 10 03 behind it, the data must give 03. A last byte 10H would count twice, and so give 13.
  CHECK(changed("bcc", "41 42") == "41 42");
  CHECK(changed("bcc", "41 00") == "41 42");
  CHECK(changed("bcc", "13 00") == "12 11");
}

TEST_CASE("a block with a damaged byte keeps the BCC of the sound one") {
  CHECK(to_hex(drivers::p3964::encode_bad_block(bytes("41"), drivers::hardships::damage)) ==
        "40 10 03 52");
}

}  // namespace
}  // namespace si2emu::test
