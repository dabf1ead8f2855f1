// plc.sent and pc.sent need a job, and a job that fails needs a step that expects it.

#include "base/text.hpp"
#include "support/support.hpp"

using namespace si2emu;
using test::run;
using test::with_3964r;

namespace {

std::string with_partner(const std::string& steps, const std::string& rules = "") {
  const std::string start = "partner: pc\n" + with_3964r("real");
  return run(
      (rules.empty() ? start : replace_all(start, "steps:", "  rules: [" + rules + "]\nsteps:")) +
      steps);
}

}  // namespace

TEST_CASE("A step that checks a job fails without a job of its own") {
  const std::pair<const char*, const char*> cases[] = {
      {"- plc.sent: ok", "the PLC began no send job within 30 s"},
      {"- plc.sent: any", "the PLC began no send job"},
      {"- pc.sent: ok", "the partner had no job within 30 s"},
      {"- plc.send: '41'\n- plc.sent: ok\n- plc.sent: ok", "the PLC began no send job"},
      {"- pc.send: '41'\n- pc.sent: ok\n- pc.sent: ok", "the partner had no job"},
      {"- write: {MB100: 0x15}\n- plc.sent: 0x15", "the PLC began no send job"},
      {"- plc.send: '41'\n- write: {M100.7: 0}\n- plc.sent: ok", "KBS bit 7 was cleared"},
      {"- plc.send: '41'\n- switch: power-cycle\n- plc.sent: ok", "the driver was restarted"},
  };
  for (const auto& [steps, message] : cases) {
    INFO(steps);
    CHECK_CONTAINS(with_partner(steps), message);
  }
}

TEST_CASE("A rise of KBS bit 7 that write has made is a job") {
  CHECK(
      with_partner(
          "- write: {DB203.DW0: {hex: 0001 41}, M100.7: 1}\n- plc.sent: ok\n- pc.receive: '41'") ==
      "PASS");
}

TEST_CASE("Jobs that have ended alike may each have a step, until a new one is called for") {
  const std::string two =
      "- plc.send: '41'\n- plc.send: '42'\n- pc.receive: any\n- pc.receive: any\n- plc.sent: ok\n";
  CHECK(with_partner(two) == "PASS");
  CHECK(with_partner(two + "- plc.sent: ok") == "PASS");
  CHECK_CONTAINS(with_partner(two + "- plc.sent: ok\n- plc.sent: ok"), "began no send job");
  CHECK_CONTAINS(with_partner(two + "- write: {M0.0: 1}\n- plc.sent: ok"), "began no send job");
  CHECK_CONTAINS(with_partner("- pc.send: '51'\n" + two + "- plc.receive: any\n- plc.sent: ok"),
                 "began no send job");
}

TEST_CASE("plc.sent waits for a rule's reply, also behind an earlier job") {
  const std::string rule = "{on: any, delay: 5s, reply: '41'}";
  const std::string ask =
      "- plc.send: '42'\n- pc.receive: '42'\n- pc.send: '51'\n- plc.receive: '51'\n";
  CHECK(with_partner(ask + "- plc.sent: ok\n- pc.receive: '41'\n  within: 0s", rule) == "PASS");
  CHECK_CONTAINS(with_partner(ask + "- wait: 1s\n- cable: unplug\n- plc.sent: ok", rule),
                 "ended with 15H");
  CHECK_CONTAINS(with_partner(ask + "- plc.sent: ok\n  within: 4s", rule), "reply was not sent");
}

TEST_CASE("A job that fails must be expected by some step") {
  const std::string by_pc = "- fault: {kind: nak-stx, count: all}\n- pc.send: '41'\n- wait: 1min\n";
  const std::string by_plc = "- cable: unplug\n- plc.send: '41'\n- wait: 1min\n";
  const std::string check = "- check: {mode: RUN}";
  CHECK_CONTAINS(with_partner(by_pc + check),
                 "test.yaml:7:12: this telegram's send job ended with 0BH");
  CHECK_CONTAINS(with_partner(by_plc + check), "add 'plc.sent: 0x15'");
  CHECK_CONTAINS(with_partner(by_plc + "- check: {M100.7: 0}"), "ended with 15H");
  CHECK_CONTAINS(with_partner(by_plc + "- read: [MB100]"), "ended with 15H");
  CHECK_CONTAINS(with_partner(by_pc + "- counters: {conflicts: 0}"), "ended with 0BH");
  CHECK_CONTAINS(
      with_partner(by_pc + "- fault: clear\n- pc.send: '42'\n- pc.sent: ok\n- plc.receive: '42'"),
      "ended with 0BH");
  for (const char* step :
       {"- pc.sent: 0x0B", "- plc.receive: none", "- counters: {pc.send_errors: 1}"}) {
    CHECK(with_partner(by_pc + step) == "PASS");
  }
  for (const char* step :
       {"- plc.sent: 0x15", "- plc.sent: any", "- check: {MB100: 0x15}", "- pc.receive: none"}) {
    CHECK(with_partner(by_plc + step) == "PASS");
  }
}

TEST_CASE("A failure that other jobs have followed is excused only by a count") {
  const std::string lost = "- fault: {kind: nak-stx, count: 6}\n- pc.send: '41'\n- wait: 1min\n";
  const std::string then_one = lost + "- pc.send: '42'\n- plc.receive: '42'\n- wait: 1s\n";
  for (const char* steps :
       {"- plc.receive: none", "- wire.quiet: 1s", "- counters: {telegrams_sent: 0}",
        "- counters: {pc.retries: '>= 1'}",
        "- fault: {kind: nak-stx, count: 6}\n- pc.send: '43'\n- pc.sent: 0x0B"}) {
    CHECK_CONTAINS(with_partner(then_one + steps),
                   "test.yaml:7:12: this telegram's send job ended");
  }
  CHECK_CONTAINS(with_partner(lost + "- counters: {pc.tries: '>= 1'}"), "ended with 0BH");
  CHECK(with_partner(then_one + "- counters: {pc.send_errors: 1}") == "PASS");
  CHECK(with_partner(then_one + "- counters: {telegrams_received: 1}") == "PASS");
}
