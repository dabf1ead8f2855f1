#include <fmt/core.h>

#include "support/support.hpp"

namespace si2emu::test {
namespace {

// Builds a scenario from the bytes on the wire, doubling included.
class Talk {
 public:
  explicit Talk(const std::string& plc = "{}", std::string line = "port")
      : yaml_("si1: pty\nplc: " + plc + "\nsteps:\n"), line_(std::move(line)) {}

  Talk& step(const std::string& text) {
    yaml_ += "  - " + text + "\n";
    return *this;
  }
  Talk& send(const std::string& bytes) {
    return step(fmt::format("{{wire.send: [{}], line: {}}}", bytes, line_));
  }
  Talk& expect(const std::string& bytes) {
    return step(fmt::format("{{wire.expect: [{}], line: {}}}", bytes, line_));
  }
  Talk& frame(const std::string& payload) {
    return expect("02").send("10 06").expect(payload + ", 10 03").send("10 06");
  }
  Talk& begin(const std::string& code) { return send("02").expect("10 06").send(code); }
  Talk& ask(const std::string& code, const std::string& parameters) {
    return begin(code).frame("16").send(parameters + " 10 04").expect("10 06");
  }
  Talk& job(const std::string& code, const std::string& parameters, const std::string& reply = "") {
    ask(code, parameters);
    return (reply.empty() ? *this : frame(reply)).frame("12");
  }
  Talk& refused(const std::string& code) {
    return begin(code).frame("0D 02").send("10 04").expect("10 06").frame("12");
  }
  Talk& write_block(const std::string& parameters, const std::string& block,
                    const std::string& code = "08") {
    return ask(code, parameters)
        .frame("09")
        .send("02")
        .expect("10 06")
        .send("00, " + block + ", 10 04")
        .expect("10 06");
  }
  Talk& stop() { return job("03", "5D 0C 88 04"); }
  Talk& start() { return job("03", "5D 0C 68 00"); }

  std::string result() const {
    const std::string real = run(yaml_);
    return real == "PASS" ? run("timing: fast\n" + yaml_) : real;
  }

 private:
  std::string yaml_;
  std::string line_;
};

// DB1 has 4 words behind a header of 5, so the body of DB16 is at 8000H + 18 + 10.
const char* const with_db16 = "{db1: 'DB1 END ', blocks: {DB16: 2}, memory: {DB16.DW0: 0x1003}}";

}  // namespace

TEST_CASE("AS511 reads and writes memory, with DLE doubled in addresses and data") {
  CHECK(Talk("{memory: {MW16: 0x1003, MB18: 0x02}}")
            .job("04", "62 10 10 62 12", "00 00 00 00 00 10 10 03 02")
            .job("03", "63 90 02 10 10 04")
            .step("check: {AW16: 0x0210, AB18: 4}")
            .job("04", "62 05 62 04", "14")
            .job("03", "FF FF 01 02", "14")
            .job("04", "62", "14")
            .result() == "PASS");
}

TEST_CASE("AS511 tells the system parameters, and ignores extra parameters") {
  CHECK(
      Talk()
          .job(
              "18", "00 00",
              "00 00 00 00 00 63 00 63 80 62 00 60 00 61 00 5D 00 00 01 FF FF 00 00 "
              "02 00 02 00 02 00 02 00 02 00 00 00 00 00 0A 00 00 01 00 0A 00 00 00 00 00 00 00 00")
          .result() == "PASS");
}

TEST_CASE("AS511 looks up, lists, reads and deletes the block with the number 10H") {
  CHECK(
      Talk(with_db16)
          .job("1A", "01 10 10", "00 80 1C 70 70 41 10 10 80 00 00 00 00 07")
          .job("1B", "01", "00 00 00 80 0A, {repeat: 28, of: '00'}, 80 1C, {repeat: 478, of: '00'}")
          .job("06", "01 10 10", "00 70 70 41 10 10 80 00 00 00 00 07 10 10 03 00 00")
          .job("09", "01 10 10")
          .job("09", "01 10 10", "14")
          .job("1A", "01 10 10", "14")
          .job("06", "01 10 10", "14")
          .job("1B", "05", "14")
          .result() == "PASS");
}

TEST_CASE("a block that AS511 writes replaces the old one, whose memory compress frees") {
  for (const char* code : {"05", "08"}) {
    CHECK(Talk(with_db16, "si1")
              .write_block("01 10 10 00 06", "70 70 01 10 10 80 00 00 00 00 06 02 10 10", code)
              .frame("12")
              .step("app.writes: DB16.DW0")
              .step("check: {DB16.DW0: 0x0210}")
              .job("19", "", "00 80 00 80 2C")
              .job("07", "")
              .job("19", "", "00 80 00 80 1E")
              .step("check: {DB16.DW0: 0x0210}")
              .result() == "PASS");
  }
}

TEST_CASE("AS511 refuses a block that is malformed or too large") {
  CHECK(Talk()
            .write_block("01 05 00 06", "70 70 01 05 80 00 00 00 00 07 00 00")
            .frame("14")
            .frame("12")
            .begin("08")
            .frame("16")
            .send("01 05 40 00 10 04")
            .expect("10 15")
            .result() == "PASS");
}

TEST_CASE("an OB1 that AS511 loads runs") {
  CHECK(Talk()
            .write_block("10 10 01 00 08", "70 70 10 10 01 80 00 00 00 00 08 28 07 0B 01 65 00")
            .frame("12")
            .step("until: {MB1: 7}")
            .result() == "PASS");
}

TEST_CASE("AS511 stops and starts the PLC through system data word 6") {
  CHECK(Talk()
            .stop()
            .step("check: {mode: STOP}")
            .job("04", "5D 0C 5D 0C", "00 00 00 00 00 C8")
            .ask("03", "5D 0C 68 00")
            .expect("02")
            .send("10 06")
            .expect("12 10 03")
            .send("10 06 02")
            .expect("10 06")
            .send("07")
            .frame("16")
            .send("10 03")
            .expect("10 06")
            .frame("12")
            .step("check: {mode: RUN}")
            .result() == "PASS");
}

TEST_CASE("an overall reset needs STOP") {
  CHECK(Talk("{blocks: {DB16: 2}, memory: {MB1: 1}}")
            .refused("11")
            .stop()
            .job("11", "")
            .step("check: {MB1: 0, mode: STOP}")
            .job("1A", "01 10 10", "14")
            .result() == "PASS");
}

TEST_CASE("the stacks show where a program has stopped") {
  // OB1 at 801CH loads 7 and calls PB1, whose body at 802CH is STS.
  CHECK(
      Talk("{db1: 'DB1 END '}", "si1")
          .refused("1C")
          .refused("1D")
          .stop()
          .job("1C", "", "00")
          .write_block("10 10 01 00 08", "70 70 10 10 01 80 00 00 00 00 08 28 07 75 01 65 00")
          .frame("12")
          .write_block("04 01 00 06", "70 70 04 01 80 00 00 00 00 06 70 00")
          .frame("12")
          .start()
          .step("until: {mode: STOP}")
          .job("1C", "", "00 00 00 80 20")
          .job(
              "1D", "",
              "00  00 00 C8 00 00 00  00 00  04 00 00 02 00 00 00 00 00 00 00 00 00 00 5E 04 80 2E "
              "70 00 00 00 00 07")
          .result() == "PASS");
}

TEST_CASE("the interrupt stack tells the switch from a programmer's stop") {
  const std::string rest = " 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00";
  CHECK(Talk("{}").stop().job("1D", "", "00 00 00 C8 04 00 00 00 00 04 00" + rest).result() ==
        "PASS");
  CHECK(Talk("{}")
            .step("switch: stop")
            .job("1D", "", "00 00 00 C8 00 00 00 00 00 80 00" + rest)
            .result() == "PASS");
}

TEST_CASE("the integrated blocks can be looked up, and not deleted") {
  // FB240 has a head of 14 words, and BE.
  CHECK(Talk("{}")
            .job("1A", "08 F0", "00 74 0A 70 70 48 F0 8C 00 00 00 00 14")
            .job("09", "08 F0", "14")
            .job("07", "", "")
            .job("1A", "08 F0", "00 74 0A 70 70 48 F0 8C 00 00 00 00 14")
            .result() == "PASS");
}

TEST_CASE("the status of variables is armed, polled and ended, with or without doubling") {
  for (const std::string address : {"62 10 10", "62 10"}) {
    CHECK(Talk("{memory: {MB16: 0x10, T1: 0x0123}}")
              .ask("14", "00 00 00 00 10 10 3F 10 32 " + address + " 10 34 60 02 10 32 " + address)
              .frame("10 10")
              .begin("80 10 03")
              .expect("10 06")
              .frame("00 FF 00  00 00 00 10 10  00 00 00 00 01 23  00 00 00 10 10")
              .begin("81 10 03")
              .expect("10 06")
              .frame("12")
              .begin("80 10 03")
              .expect("10 06")
              .frame("14")
              .frame("12")
              .result() == "PASS");
  }
}

TEST_CASE("SI2 refuses what table 1.3 denies it, and unknown functions") {
  Talk talk;
  talk.stop();
  for (const char* code : {"19", "1C", "15", "0E", "10 10", "16", "13", "17", "1E", "55"})
    talk.refused(code);
  CHECK(talk.step("counters: {receive_errors: 10}").result() == "PASS");
}

TEST_CASE("a client may give a job up after any step, and begin the next at once") {
  const std::pair<std::string, std::string> steps[] = {
      {"02", "10 06"},
      {"08", "02"},
      {"10", ""},
      {"06", "16 10 03"},
      {"10 06", ""},
      {"01 05", ""},
      {"00 05 10", ""},
      {"04", "10 06 02"},
      {"10 06", "09 10 03"},
      {"10 06", ""},
      {"02", "10 06"},
      {"00 70", ""},
      {"70 01 05 80 00 00 00 00 05 10 04", "10 06 02"},
      {"10 06", "12 10 03"}};
  Talk talk;
  for (const auto& [sent, answer] : steps) {
    talk.send(sent);
    if (!answer.empty()) talk.expect(answer);
    CHECK(Talk(talk).job("03", "62 01 07").step("check: {MB1: 7}").result() == "PASS");
  }
}

TEST_CASE(
    "STX among the parameters begins a new job after 200 ms, and a stalled job ends after 2 s") {
  CHECK(Talk()
            .begin("03")
            .frame("16")
            .send("62 02")
            .step("wire.quiet: 198ms")
            .send("02 10 04")
            .expect("10 06")
            .frame("12")
            .step("check: {MB2: 2}")
            .begin("03")
            .frame("16")
            .send("62 02")
            .step("wire.quiet: 200ms")
            .expect("10 06")
            .step("wait: 1999ms")
            .step("counters: {timeouts: 0}")
            .step("wait: 1ms")
            .step("counters: {timeouts: 1}")
            .result() == "PASS");
}

TEST_CASE("a damaged character or BREAK ends a job, and the next one works") {
  for (const char* mishap : {"{wire.send: 62, parity_error: true}", "wire.break: 10ms"}) {
    CHECK(Talk()
              .begin("03")
              .frame("16")
              .step(mishap)
              .send("62 01 07 10 04")
              .step("wire.quiet: 100ms")
              .job("03", "62 02 08")
              .step("check: {MB1: 0, MB2: 8}")
              .result() == "PASS");
  }
}

TEST_CASE("the status of a block gives a counter's word, and refuses an unknown item") {
  // OB1 is L Z 3 and BE. Its body is at 8000H + 18 + 10.
  CHECK(Talk("{db1: 'DB1 END ', memory: {Z3: 5}}", "si1")
            .write_block("10 10 01 00 07", "70 70 10 10 01 80 00 00 00 00 07 42 03 65 00")
            .frame("12")
            .job("15", "00 00 01 00 10 10 01 37", "14")
            .ask("15", "00 00 01 00 10 10 01 10 33 61 06")
            .frame("10 10")
            .step("wait: 100ms")
            .send("02")
            .expect("10 06")
            .send("80 10 03")
            .expect("10 06")
            .frame("00 FF 00 80 1C 02 00 00 05")
            .result() == "PASS");
}

TEST_CASE("a programmer's job beside an L1 slave is dropped after 2 s") {
  CHECK(Talk("{db1: 'DB1 SL1: SLN 1 SF DB2DW0 EF DB3DW0 KBS MB100 KBE MB101 ; END'}")
            .begin("03")
            .frame("16")
            .step("wait: 2001ms")
            .send("62 01 07 10 04")
            .step("wire.quiet: 100ms")
            .step("check: {MB1: 0}")
            .result() == "PASS");
}

TEST_CASE("AS511 makes mistakes on request") {
  CHECK(Talk("{}", "si1")
            .step("{fault: nak-stx, line: si1}")
            .send("02")
            .expect("10 15")
            .step("{fault: silent-stx, line: si1}")
            .send("02")
            .step("{wire.quiet: 1s, line: si1}")
            .step("{fault: nak-block, line: si1}")
            .begin("03")
            .frame("16")
            .send("62 01 07 10 04")
            .expect("10 15")
            .step("{fault: silent-block, line: si1}")
            .begin("03")
            .frame("16")
            .send("62 01 07 10 04")
            .step("check: {MB1: 0}")
            .step("{fault: cut-block, line: si1}")
            .ask("04", "62 00 62 00")
            .expect("02")
            .send("10 06")
            .expect("00 00 00 00")
            .result() == "PASS");
}

TEST_CASE("a programmer shares SI2 with an L1 slave, but not with a master") {
  const std::string mailboxes = " SF DB2DW0 EF DB3DW0 KBS MB100 KBE MB101 ; END'}";
  CHECK(Talk("{db1: 'DB1 SL1: SLN 1" + mailboxes)
            .job("03", "62 01 7E")
            .step("check: {MB1: 0x7E}")
            .send("02")
            .expect("10 06")
            .step("write: {MB101: 0x80}")
            .send("7E 01 28 00 74 E3")
            .expect("7E 21")
            .step("{wire.quiet: 1s, ignoring: {counting: 256}}")
            .result() == "PASS");
  CHECK(Talk("{db1: 'DB1 SL1: SLN 0" + mailboxes).send("02").expect("10 06").result() != "PASS");
}

TEST_CASE("a tool on SI1 loads a new DB1, and finds the driver changed or the error code") {
  const auto loading = [](const std::string& mode) {
    return Talk("{blocks: {DB9: 9}}", "si1")
        .stop()
        .write_block("01 01 00 27",
                     "70 70 01 01 80 00 00 00 00 27, {text: 'DB1 ERT: ERR MW20 ; RKT: PAR DB9DW0 "
                     "KBS MB1 KBE MB2 MOD " +
                         mode + " ; END     '}")
        .frame("12")
        .start();
  };
  CHECK(loading("2")
            .step("check: {mode: RUN}")
            .step("wire.send: 02")
            .step("wire.expect: DLE")
            .result() == "PASS");
  CHECK(loading("9").step("check: {mode: STOP, MW20: 0x0613}").result() == "PASS");
}

TEST_CASE("a scenario waits for a read of the present value, and for a write") {
  const Talk read = Talk().job("04", "62 00 62 01", "00 00 00 00 00 00 00");
  CHECK(Talk(read).step("app.reads: MW0").result() == "PASS");
  CHECK_CONTAINS(Talk(read).step("app.reads: MW1").result(), "APP did not read MW1 within 30 s");
  CHECK_CONTAINS(Talk(read).step("write: {MB1: 1}").step("app.reads: MW0").result(),
                 "APP did not read MW0");
  CHECK_CONTAINS(Talk(read).step("app.writes: MB0").result(), "APP did not write MB0");
  CHECK_CONTAINS(
      Talk().job("03", "62 00 00").step("app.writes: MB0").step("app.writes: M0.1").result(),
      "APP did not write M0.1");
}

TEST_CASE("the trace names what a job reads and writes") {
  const auto trace = [](const std::string& code, const std::string& parameters) {
    return Talk("{db1: 'DB1 END ', blocks: {DB10: 4}}")
        .ask(code, parameters)
        .step("check: {MB0: 1}")
        .result();
  };
  CHECK_CONTAINS(trace("04", "80 1C 80 23"), "read DB10.DW0-3\n");
  CHECK_CONTAINS(trace("04", "80 1F 80 1F"), "read DB10.DR1\n");
  CHECK_CONTAINS(trace("03", "62 10 10 00"), "write MB16\n");
  CHECK_CONTAINS(trace("04", "63 7F 63 80"), "read 2 bytes from EB127 on\n");
  CHECK_CONTAINS(trace("04", "00 00 00 FF"), "read 0000H-00FFH\n");
}

}  // namespace si2emu::test
