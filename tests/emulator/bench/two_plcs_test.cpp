// What works is shown by scenarios/two-plcs.

#include "support/support.hpp"

namespace si2emu::test {
namespace {

std::string joined(const std::string& first, const std::string& second,
                   const std::string& more = "") {
  const auto plc = [&](const std::string& settings) {
    return "{db1: 'DB1 RKT: PAR DB2DW0 SF DB3DW0 EF DB4DW0 KBS MB1 KBE MB2 " + settings +
           " ; END'" + more + "}";
  };
  return "plcs: {a: " + plc(first) + ", b: " + plc(second) + "}\n";
}

}  // namespace

TEST_CASE("Two PLCs at different speeds fail, and the report says why") {
  const std::string report =
      run(joined("", "BDR 4800") + "steps: [{plc: a, plc.send: '41'}, {plc: a, plc.sent: ok}]");
  CHECK(report.starts_with("FAIL"));
  CHECK_CONTAINS(report, "note: a sends at 9600 8E1, but b reads at 4800 8E1");
}

TEST_CASE("What the second PLC has received must be taken too") {
  CHECK_CONTAINS(run(joined("", "") + "steps: [{plc: a, plc.send: '41'}, {plc: a, plc.sent: ok}]"),
                 "the PLC 'b' received something that nothing took");
}

TEST_CASE("Time passes while two PLCs echo each other in fast timing") {
  CHECK(run("timing: fast\n" + joined("", "PRI LOW", ", echo: true") +
            "steps: [{plc: a, plc.send: '41'}, wait: 10ms, counters: {telegrams_sent: '>= 10'}]") ==
        "PASS");
}

TEST_CASE("Only two PLCs can do without a master, and they leave no room for a partner or a port") {
  CHECK_CONTAINS(run("plcs: {a: {}, b: {}, c: {}}"), "a bus of PLCs needs a master");
  CHECK_CONTAINS(run(joined("", "") + "partner: pc"), "a bus of PLCs needs a master");
  CHECK_CONTAINS(run(joined("", "") + "steps: [pc.send: '41']"), "need the built-in partner");
  CHECK_CONTAINS(run(joined("", "") + "port: pty"), "there is no port");
}

}  // namespace si2emu::test
