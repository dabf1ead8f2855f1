// What works is shown by scenarios/panel-meter. This is what must not.

#include "base/text.hpp"
#include "support/support.hpp"

using namespace si2emu;
using test::run;

namespace {

std::string asking_with(const std::string& format, const std::string& meter = "") {
  return run("plc: {db1: 'DB1 ASC: PAR DB2DW0 SF DB3DW0 EF DB4DW0 KBS MB1 KBE MB2 MOD 2 ME 0 42 " +
             format +
             " ; END'}\n"
             "partner: {device: panel-meter" +
             meter +
             "}\n"
             "steps: [plc.send: {text: 'L01??*'}, plc.receive: {text: 'L01?A*'}]");
}

}  // namespace

TEST_CASE("The meter understands a PLC at 7E1 or 7E2, and no other") {
  CHECK(asking_with("DF 4") == "PASS");
  CHECK(asking_with("DF 0") == "PASS");
  const std::string report = asking_with("DF 1");
  CHECK(report.starts_with("FAIL"));
  CHECK_CONTAINS(report, "note: the PLC sends at 9600 8E1, but meter reads at 9600 7E1");
  CHECK_CONTAINS(asking_with("DF 4", ", baud: 4800"), "but meter reads at 4800 7E1");
}

TEST_CASE("Mistakes with a meter are refused with their cause") {
  const std::string alone = "device: panel-meter\n";
  const std::pair<std::string, const char*> cases[] = {
      {alone + "steps: [write: {meter.value: 1}]", "'meter.value' can only be read"},
      {alone + "steps: [write: {meter.input: 10001}]", "from 0 to 10000"},
      {alone + "steps: [write: {meter.filter: 7}]", "meter.filter must be a multiple of 5"},
      {alone + "steps: [write: {meter.limit1: 20000}]", "must now be from 0 to 10000"},
      {alone + "steps: [check: {meter.inptu: 0}]", "did you mean 'meter.input'?"},
      {"partner: panel-meter\nsteps: [read: meter.vaule]", "did you mean 'meter.value'?"},
      {alone + "steps: [check: {MB0: 0}]", "'MB0' is not a value of a device"},
      {alone + "steps: [check: {mode: RUN}]", "is not a value of a device"},
      {alone + "steps: [plc.send: '41']", "plc.send needs a PLC"},
      {alone + "steps: [pc.send: '41']", "need the built-in partner"},
      {alone + "steps: [fault: wrong-bcc]", "meter cannot be made to make protocol faults"},
      {alone + "steps: [wire.send: {text: 'L01??*'}, wait: 1s, check: {meter.value: 0}]",
       "meter sent bytes that no wire.expect took"},
      {alone + "plc: {}", "in place of the PLC"},
      {alone + "si1: pty", "there is no SI1"},
      {"device: printer", "is not a device that works alone"},
      {"device: {kind: panel-meter, address: [1, 1]}", "two meters have the address 1"},
      {"device: {kind: panel-meter, address: 100}", "from 1 to 99"},
      {"device: {kind: panel-meter, baud: 19200}", "is not a speed of the meter"},
      {"steps: [meter: power-cycle]", "there is no meter"},
  };
  for (const auto& [yaml, message] : cases) {
    INFO(yaml);
    CHECK_CONTAINS(run(yaml), message);
  }
}

TEST_CASE("A fault from the device hits its characters, at either end of the line") {
  CHECK(run("device: panel-meter\nsteps: [fault: {kind: drop, from: device}, wire.send: {text: "
            "'L01??*'}, wire.expect: {text: '01?A*'}]") == "PASS");
  CHECK(run("plc: {db1: 'DB1 ASC: PAR DB2DW0 SF DB3DW0 EF DB4DW0 KBS MB1 KBE MB2 MOD 2 ME 0 42 ; "
            "END'}\npartner: panel-meter\n"
            "steps: [fault: {kind: drop, from: device}, plc.send: {text: 'L01??*'}, plc.receive: "
            "{text: '01?A*'}]") == "PASS");
}
