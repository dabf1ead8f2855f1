// Proves that wrong scenarios fail, and that the report says why.

#include "support/support.hpp"

using namespace si2emu;
using test::run;
using test::with_3964r;

TEST_CASE("The report shows the step, the first difference and the traffic") {
  CHECK(run(with_3964r() + "  - plc.send: {text: OK}\n"
                           "  - wire.expect: STX\n"
                           "  - wire.send: DLE\n"
                           "  - wire.expect: 4F 4B DLE ETX 18\n") == R"(FAIL  test.yaml  (test.yaml)

test.yaml:8:5: the PLC sent other bytes
  8 |   - wire.expect: 4F 4B DLE ETX 18
    |     ^~~~~~~~~~~
  expected: 4F 4B 10 03 18  "OK..."  (5 bytes)
  actual:   4F 4B 10 03 17  "OK..."  (5 bytes)
                        ^^ at offset 4: expected 18 (CAN), got 17 (ETB)

  Recent traffic, up to 0 ms:
         0.000 ms             driver: 3964R, 9600 8E1
         0.000 ms             RUN
         0.000 ms             send job of 2 bytes
         0.000 ms  PLC -> PC  02  STX
         0.000 ms  PLC <- PC  10  DLE: go ahead
         0.000 ms  PLC -> PC  4F 4B 10 03 17  block of 2 bytes

)");
}

TEST_CASE("Each step fails when the PLC does something else") {
  const std::pair<const char*, const char*> cases[] = {
      {"- check: {MB7: 1}", "MB7 does not have the expected value"},
      {"- check: {MB100: 0x15}", "as KBS: bit 7 clear, 15H (no answer to STX within QVZ)"},
      {"- check: {mode: STOP}", "the PLC is not in STOP"},
      {"- check: {DB9.DW0: 0}", "DB9 does not exist"},
      {"- check: {MB255: {hex: '0000'}}", "past the end"},
      {"- until: {M0.0: 1}\n  within: 2s", "did not get the expected value within 2 s"},
      {"- wire.expect: STX", "the PLC sent nothing within 30 s"},
      {"- wire.send: STX\n- wire.expect: DLE DLE\n  within: 1ms", "too little"},
      {"- wire.send: '55'\n- wire.quiet: 221ms", "after 220 ms"},
      {"- wire.send: '55'\n- wire.expect: NAK\n  within: 219ms", "sent nothing"},
      {"- wire.send: '55'\n- wire.expect: NAK\n  after: 221ms", "too early"},
      {"- plc.send: '41'\n- plc.sent: ok", "actual:   15H (no answer to STX within QVZ)"},
      {"- plc.receive: any", "the PLC received nothing"},
      {"- pc.send: '41'\n- plc.receive: '42'", "expected 42 ('B'), got 41 ('A')"},
      {"- pc.send: '41'\n- plc.receive: none", "the PLC received something"},
      {"- wire.break: 1ms\n- plc.receive: any", "1BH (BREAK)"},
      {"- plc.send: '41'\n- pc.receive: 41 42", "the partner received other data"},
      {"- counters: {pc.retries: 0}", "there is no built-in partner"},
      {"- repeat: 3\n  steps:\n  - check: {MB7: 0}\n  - write: {MB7: 1}", "in round 2 of 3"},
  };
  for (const auto& [steps, message] : cases) {
    INFO(steps);
    const std::string report = run(with_3964r() + steps);
    CHECK(report.starts_with("FAIL"));
    CHECK_CONTAINS(report, message);
  }
}

TEST_CASE("Whatever nothing took fails the scenario") {
  CHECK_CONTAINS(run(with_3964r() + "- wire.send: STX"), "bytes that no wire.expect took");
  CHECK_CONTAINS(run(with_3964r("real") + "- wire.send: STX"), "bytes that no wire.expect took");
  CHECK_CONTAINS(run(with_3964r() + "- pc.send: '41'\n- pc.sent: ok"),
                 "something that nothing took");
  CHECK_CONTAINS(run(with_3964r() + "- write: {M101.7: 1}\n- pc.send: '41'"),
                 "something that nothing took");
  CHECK_CONTAINS(run(with_3964r() + "- wire.break: 1ms"), "1BH (BREAK)");
  CHECK_CONTAINS(run(with_3964r() + "- plc.send: '41'\n- plc.sent: ok\npartner: pc"),
                 "no pc.receive took");
  CHECK_CONTAINS(run(with_3964r("real") + "- pc.send: '41'"), "ended before the partner had sent");
  CHECK_CONTAINS(run(with_3964r() + "- plc.send: {counting: 1025}\n- check: {MB7: 0}"),
                 "did not fit");
}

TEST_CASE("A telegram in the input buffer is no silence") {
  CHECK_CONTAINS(run(with_3964r("real") + "- pc.send: {counting: 200}\n- pc.sent: ok\n"
                                          "- plc.receive: none\n  within: 1ms\n- plc.receive: any"),
                 "it has not left the input buffer");
}

TEST_CASE("The first part of an ASCII telegram does not pass for the whole") {
  CHECK_CONTAINS(run("plc: {db1: 'DB1 ASC: SF DB2DW0 KBS MB1 MOD 1 ; END'}\n"
                     "steps: [plc.send: {text: ABC}, pc.receive: {text: AB}]"),
                 "still sending bytes that no pc.receive took");
}

TEST_CASE("Bad input is refused with its place and a way out") {
  const std::pair<std::string, const char*> cases[] = {
      {"", "tests nothing"},
      {"steps:\n- wait: 1s", "tests nothing"},
      {"timng: fast", "test.yaml:1:1: error: unknown key 'timng' in a scenario"},
      {"timng: fast", "did you mean 'timing'?"},
      {"name: a\nname: b", "test.yaml:2:1: error: the key 'name' is repeated"},
      {"steps:\n- wire.expct: STX", "did you mean 'wire.expect'?"},
      {"steps:\n- check: {MB1: 0}\n  within: 1s", "unknown key 'within' in the step check"},
      {"steps:\n- wait: 1s\n  check: {MB1: 0}", "wait and check are two steps"},
      {"steps:\n- wait:\n- wait: 1s", "test.yaml:2:3: error: expected a duration"},
      {"steps:\n- check: {MB1: 256}", "out of range"},
      {"steps:\n- plc.receive: {text: ''}", "write none, if nothing may come"},
      {"steps:\n- counters: {tries: '>= 0'}", "cannot fail"},
      {"steps:\n- fault: {kind: insert, bytes: []}", "no bytes to insert"},
      {"steps:\n- fault: {kind: delay, for: 0s}", "does nothing"},
      {"steps:\n- repeat: 2", "nothing to repeat"},
      {"steps: [", "not valid YAML"},
      {"name: a\n---\nname: b", "one scenario in each file"},
      {"plc: {db1_file: absent.db1}", "test.yaml:1:17: error: cannot read absent.db1"},
      {"plc:\n  db1: |\n    DB1 RKT:\n      MOD 3 ; END", "test.yaml:4:11: error 06 (location 13)"},
      {"plc: {memory: {DB9.DW0: 1}}", "DB9 does not exist"},
      {"plc: {blocks: {DB2: 16000, DB3: 16000}}", "DB3 does not fit"},
      {"partner: wire\nsteps:\n- pc.send: '41'", "need the built-in partner"},
      {"a: &a [*a]", "inside itself"},
      {std::string(100, '[') + std::string(100, ']'), "deeper than the limit of 64"},
  };
  for (const auto& [yaml, message] : cases) {
    INFO(yaml);
    const std::string report = run(yaml);
    CHECK(report.starts_with("ERROR"));
    CHECK_CONTAINS(report, message);
  }
}

TEST_CASE("Aliases work, but cannot expand without bound") {
  CHECK(run("steps:\n- &zero {check: {MB0: 0}}\n- *zero") == "PASS");
  std::string bomb = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n";
  for (int i = 1; i < 12; ++i) {
    const std::string previous = "*a" + std::to_string(i - 1);
    bomb += "a" + std::to_string(i) + ": &a" + std::to_string(i) + " [" + previous;
    for (int j = 0; j < 8; ++j) bomb += ", " + previous;
    bomb += "]\n";
  }
  CHECK_CONTAINS(run(bomb), "with its aliases expanded");
}

TEST_CASE("A quote that is not closed is refused at the quote, and hides no step") {
  const std::string start = "steps:\n  - check: {MB7: 0}\n    because: ";
  for (const char* rest :
       {"\"it is zero\n  - check: {MB7: 99}\n", "'it''s zero\n  - check: {MB7: 99}\n",
        "\"it is \\\"zero\\\"", "\"zero\n  - check: {MB7: 99}  # 5\"\n",
        "'zero\n  - check: {MB7: 99}\n    because: it is the users'\n"}) {
    CHECK_CONTAINS(run(start + rest), "test.yaml:3:14: error: this quote is");
  }
  CHECK_CONTAINS(run(start + "'zero\n    plc: the users'\n"), "not closed before line 4");
  CHECK_CONTAINS(
      run("steps: [{check: {MB7: 0}, because: 'zero},\n  {check: {MB7: 9}, because: nine'}]"),
      "not closed before line 2");
  CHECK_CONTAINS(run(start + "&why 'zero\n  - check: {MB7: 99}\n"), "test.yaml:3:19: error");
  CHECK(run(start + "'it is zero\n      - as it: should be'\n") == "PASS");
}

TEST_CASE("A merge key brings in what the mapping does not have itself") {
  const std::string start =
      "steps:\n- write: &one {MB1: 1, MB2: 1}\n- write: &two {MB2: 2, MB3: 2}\n";
  CHECK(run(start + "- check: {<<: *one, mb2: 2}\n- check: {<<: [*two, *one]}") == "PASS");
  CHECK_CONTAINS(run(start + "- check: {<<: [*one, *two]}"), "MB2 does not have");
  CHECK_CONTAINS(run(start + "- check: {<<: 1}"), "expected what '<<' brings in as");
}

TEST_CASE("Keys and words may be in any letter case") {
  CHECK(run("Timing: FAST\nSTEPS:\n- Check: {Mode: run, mb0: 0}") == "PASS");
}
