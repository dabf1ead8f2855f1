#include <algorithm>

#include "drivers/p3964/hardships.hpp"
#include "drivers/p3964/monitor.hpp"
#include "support/dialogue.hpp"
#include "support/support.hpp"

using namespace si2emu;

namespace {

std::string findings_of(const std::string& dialogue, const drivers::p3964::Settings& plc = {}) {
  return test::findings_of(drivers::p3964::monitor_for({plc}), dialogue);
}

std::string rules_of(const std::string& dialogue, const drivers::p3964::Settings& plc = {}) {
  return test::rules_of(drivers::p3964::monitor_for({plc}), dialogue);
}

const std::string start = "> STX, < DLE, ";
const std::string block = "41 DLE ETX 52";

}  // namespace

// The data is 41 10, so the right BCC is 41 ^ 10 ^ 10 ^ 10 ^ 03 = 52.
TEST_CASE("The slip behind a wrong BCC is named") {
  const std::string data = start + "> 41 DLE DLE DLE ETX ";
  CHECK(findings_of(data + "52, < DLE").empty());
  CHECK_CONTAINS(findings_of(data + "50, < NAK"), "STX is included");
  CHECK_CONTAINS(findings_of(data + "41, < NAK"), "DLE ETX is left out");
  CHECK_CONTAINS(findings_of(data + "42, < NAK"), "before DLE is doubled");
  CHECK_CONTAINS(findings_of(data + ", +220, < NAK"), "it is missing");
  CHECK_CONTAINS(findings_of(start + "> 03 DLE ETX DLE DLE"), "doubled like data");
}

TEST_CASE("A DLE that is not doubled is known wherever it stands") {
  for (const char* sent :
       {"> DLE 41 DLE ETX 42", "> 41 DLE DLE ETX 42, +220", "> DLE ETX 41 42 DLE ETX 03"})
    CHECK(rules_of(start + sent + ", < NAK") == "dle-not-doubled");
}

TEST_CASE("Each time is right up to its limit, and near it from 70 percent on") {
  const auto check = [](const std::string& before, const std::string& after, int limit,
                        const std::string& rule) {
    const auto rules_at = [&](int time) {
      return rules_of(before + "+" + std::to_string(time) + after);
    };
    CHECK(rules_at(limit * 7 / 10).empty());
    CHECK(rules_at(limit * 7 / 10 + 1) == "near-limit");
    CHECK(rules_at(limit) == "near-limit");
    CHECK(rules_at(limit + 1) == rule);
  };
  check("< STX, ", ", > DLE", 2000, "late-answer");
  check("< STX, > DLE, < " + block + ", ", ", > DLE", 2000, "late-answer");
  check(start, ", > " + block, 220, "gap");
  check(start + "> 41, ", ", > DLE ETX 52", 220, "gap");
  check(start + "> " + block + ", < NAK, ", ", " + start + "> " + block, 4000, "late-repeat");
}

TEST_CASE("What the manual leaves open is no finding") {
  CHECK(rules_of("> NAK, " + start + "> " + block + ", < DLE").empty());
  CHECK(rules_of("< STX, > NAK").empty());
  CHECK(rules_of("> STX, < NAK, > NAK, +5000, " + start + "> " + block + ", < DLE").empty());
  CHECK(rules_of("< STX, > DLE, < 41 DLE 42, > NAK, < DLE ETX 00, +220, > NAK").empty());
}

TEST_CASE("A station is not judged once it has closed the port") {
  CHECK(rules_of("< STX, +1999, x, +20000").empty());
  CHECK(rules_of(start + "> " + block + ", x, +20000").empty());
  CHECK(rules_of(start + "> " + block + ", < NAK, x") == "no-repeat");
}

TEST_CASE("A repeated STX is not taken for a block with STX in its BCC") {
  CHECK(rules_of("> STX, +2000, > STX, < DLE, > STX " + block + ", < NAK").empty());
}

TEST_CASE("In a conflict the PC must have the other priority") {
  const drivers::p3964::Settings low{.high_priority = false};
  CHECK(rules_of("> STX, < STX, > DLE").empty());
  CHECK(rules_of("> STX, < STX, +2000, < STX") == "conflict");
  CHECK(rules_of("> STX, < STX, < DLE, > " + block, low).empty());
  CHECK(rules_of("> STX, < STX, > DLE", low) == "conflict");
  CHECK(rules_of("> STX, < STX, +100, > NAK", low) == "conflict");
}

TEST_CASE("A bad block must be refused") {
  CHECK(rules_of("< STX, > DLE, < 41 DLE ETX 00, > DLE") == "bad-block-accepted");
  CHECK(rules_of("< STX, > DLE, < 41, +220, > DLE") == "bad-block-accepted");
  CHECK(rules_of("< STX, > DLE, < DLE 41 DLE ETX 42, > DLE") == "lone-dle-accepted");
  CHECK(rules_of("< STX, > DLE, < 41, +2000, < STX, > DLE") == "no-nak");
}

TEST_CASE("Bytes of another protocol are named") {
  CHECK_CONTAINS(findings_of("> 01 03 00 00 00 01 84 0A, +220, < NAK"), "Modbus RTU");
  CHECK_CONTAINS(findings_of("> 48 49 CR, +220, < NAK"), "like text");
  CHECK_CONTAINS(findings_of("> 18 DLE 06, +220, < NAK"), "AS511");
}

TEST_CASE("Noise and a bad block each call for NAK") {
  CHECK(rules_of("< 41, +220, > NAK").empty());
  CHECK(rules_of("< 41, +441, > STX") == "no-nak");
  CHECK(rules_of("< STX, > DLE, < 41 DLE ETX 00, +2000, < STX, > DLE") == "no-nak");
}

TEST_CASE("A block that stops is a gap, whatever follows it") {
  CHECK(rules_of(start + "> 41, +221") == "gap");
  CHECK(rules_of(start + "> 41, +221, > STX") == "gap");
}

TEST_CASE("A station that never answers hangs after 17 s") {
  CHECK(rules_of("< STX, +16999") == "late-answer");
  CHECK(rules_of("< STX, +17000") == "late-answer hang");
}

TEST_CASE("A station must not send STX without end") {
  std::string three_telegrams;
  for (int i = 0; i < 18; ++i) three_telegrams += "> STX, +2000, ";
  CHECK(rules_of(three_telegrams + "+0").empty());
  CHECK(rules_of(three_telegrams + "> STX") == "tries");
}

TEST_CASE("With high priority, a crossing STX is no reason to send STX again") {
  CHECK_CONTAINS(findings_of("> STX, < STX, < DLE, > STX " + block, {.high_priority = false}),
                 "conflict: took the PLC's crossing STX for a refusal");
}

TEST_CASE("Plain 3964 has no hardship with a wrong BCC") {
  const auto has_it = [](bool with_bcc) {
    const auto all = drivers::p3964::hardships_for({.with_bcc = with_bcc}, 12s);
    return std::ranges::count(all, "wrong-bcc", &drivers::Hardship::name) == 1;
  };
  CHECK(has_it(true));
  CHECK(!has_it(false));
}

TEST_CASE("Tries that the monitor has lost count of are not held against the station") {
  const std::string plc_sends = ", +500, < STX, > DLE, < " + block + ", > DLE, ";
  const std::string gives_up =
      start + "> " + block + ", < NAK, > NAK, " + start + "> 42 DLE ETX 51";
  CHECK(rules_of(start + "> " + block + ", < 55" + plc_sends + gives_up).empty());
  CHECK(rules_of(start + "> 41, < 55" + plc_sends + gives_up).empty());
  // Here the telegram that met the noise is another.
  CHECK(rules_of(start + "> 43 DLE ETX 50, < 55" + plc_sends + gives_up) == "no-repeat");
}

TEST_CASE("A NAK that crosses STX makes the repeated STX look like data to a sound station") {
  CHECK(rules_of("< STX, > NAK, < STX, = DLE, < " + block + ", > NAK").empty());
  CHECK(rules_of("< STX, > NAK, < STX, > DLE, < " + block + ", > NAK") == "good-block-refused");
}

TEST_CASE("An answer within a block is told from one to a block that was cut short") {
  CHECK_CONTAINS(findings_of("< STX, > DLE, < 41 02 43, +1, > DLE"), "behind a data byte 02H");
  CHECK_CONTAINS(findings_of("< STX, > DLE, < DLE DLE ETX 41, > DLE"), "bytes 10H 03H");
  CHECK_CONTAINS(findings_of("< STX, > DLE, < 41 02, +220, > DLE"), "had not ended");
}

// 10 ^ 10 ^ 10 ^ 03 = 13, and 03 ^ 10 ^ 03 = 10.
TEST_CASE("A refusal names the 10H that may have caused it") {
  CHECK_CONTAINS(findings_of("< STX, > DLE, < DLE DLE DLE ETX 13, > NAK"),
                 "10H, as it would if its BCC counted the doubled DLE only once");
  CHECK_CONTAINS(findings_of("< STX, > DLE, < 03 DLE ETX 10, > NAK"), "whose BCC is 10H");
}

TEST_CASE("A station that takes the next STX for the rest of a cut block is told so, once") {
  const std::string stuck = "< STX, > DLE, < 41, +2000, < STX, +2000, < STX, +20000";
  CHECK_CONTAINS(findings_of(stuck), "late-answer: waits without a limit for the rest of a block");
  CHECK(rules_of(stuck).find("hang") == std::string::npos);
}

TEST_CASE("Refusing STX is a warning once it takes more than half of the PLC's tries") {
  const std::string three = "< STX, > NAK, < STX, > NAK, < STX, > NAK, ";
  CHECK(rules_of(three + "< STX, > DLE").empty());
  CHECK_CONTAINS(findings_of(three + "< STX, > NAK, < STX, > DLE"), "refused 4 sound STX");
  CHECK(rules_of(three + three + "+0") == "stx-refused");
}
