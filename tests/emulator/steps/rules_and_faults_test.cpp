// What works is shown by scenarios/rules and scenarios/faults. This is what must not.

#include "base/text.hpp"
#include "support/support.hpp"

using namespace si2emu;
using test::run;
using test::with_3964r;

namespace {

std::string with_rule(const std::string& rule) {
  return replace_all(with_3964r(), "steps:", "  rules: [" + rule + "]\nsteps:");
}

}  // namespace

TEST_CASE(
    "A telegram that no rule matches, or a rule that cannot be carried out, fails the scenario") {
  const std::string steps = "- pc.send: '02'\n- pc.sent: ok";
  CHECK(run(with_rule("{on: '02'}") + steps) == "PASS");
  CHECK_CONTAINS(run(with_rule("{on: '01'}") + steps), "something that nothing took");
  CHECK_CONTAINS(run(with_rule("{on: any, reply: {request: 1, length: 1}}") + steps),
                 "more than the request has");
  CHECK_CONTAINS(run(with_rule("{on: any, reply: {memory: DB9.DW0}}") + steps),
                 "DB9 does not exist");
  CHECK_CONTAINS(run(with_rule("{every: 1s, send: {request: 0}}") + steps),
                 "only a rule with 'on'");
}

TEST_CASE("A fault that never fires, or that the driver cannot make, fails the scenario") {
  CHECK_CONTAINS(run(with_3964r() + "- fault: drop\n- check: {MB0: 0}"),
                 "test.yaml:5:10: the fault drop was armed, but never fired");
  CHECK_CONTAINS(run(with_3964r() + "- write: {SD55: 1}\n- fault: wrong-bcc"),
                 "'3964' cannot make");
  CHECK_CONTAINS(run(with_3964r() + "- fault: {kind: drop, mask: 1}"), "unknown key 'mask'");
  CHECK_CONTAINS(run(with_3964r() + "- fault: {kind: noise, rate: 2}"), "is not a rate");
}

TEST_CASE("Counters are compared exactly, or against a bound") {
  const std::string start = with_3964r() + "- plc.send: '41'\n- wire.expect: STX STX\n";
  CHECK(run(start + "- counters: {tries: 2, timeouts: '<= 1', retries: '>= 1'}") == "PASS");
  CHECK_CONTAINS(run(start + "- counters: {tries: 3}"), "the counter tries is 2");
  CHECK_CONTAINS(run(start + "- counters: {tries: '<= 1'}\n  within: 1s"),
                 "the counter tries is 2");
}
