#include "drivers/p3964/monitor.hpp"

#include "base/text.hpp"
#include "support/support.hpp"

using namespace si2emu;

namespace {

// `> 02` is sent by the PC, `< 10` reaches it, `+220` lets that many milliseconds pass, and `x`
// closes the port. Gives the findings.
std::string findings_of(const std::string& dialogue, const drivers::p3964::Settings& plc = {}) {
  struct Listener final : drivers::MonitorListener {
    void on_finding(const drivers::Rule& rule, std::string deed) override {
      text += std::string(rule.name) + ": " + deed + "\n";
    }
    void on_telegram(const drivers::Telegram& /*telegram*/) override {}
    std::string text;
  } listener;
  drivers::p3964::StationMonitor monitor({plc}, listener);
  Time now{};
  for (std::string_view part : split(dialogue, ',')) {
    part = trim(part);
    const std::string rest(part.substr(1));
    if (part[0] == '+') now += *parse_unsigned(rest) * 1ms;
    while (monitor.deadline() <= now) monitor.advance(monitor.deadline());
    if (part[0] == 'x') monitor.port_closed(now);
    if (part[0] != '<' && part[0] != '>') continue;
    bool follows = false;
    for (const Byte value : test::bytes(rest)) {
      part[0] == '<' ? monitor.heard({value}, now) : monitor.sent(value, follows, now);
      follows = true;
    }
  }
  monitor.finish(now);
  return listener.text;
}

std::string rules_of(const std::string& dialogue, const drivers::p3964::Settings& plc = {}) {
  std::vector<std::string> names;
  const std::string findings = findings_of(dialogue, plc);
  for (const std::string_view line : split(findings, '\n')) {
    if (!line.empty()) names.emplace_back(line.substr(0, line.find(':')));
  }
  return join(names, " ");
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
