#include "emulator/devices/printer/paper.hpp"
#include "support/support.hpp"

using namespace si2emu;

namespace {

std::string printing(int mode, const std::string& steps) {
  return test::run(
      "timing: fast\npartner: {device: printer, buffer: 16, speed: 10}\nplc:\n"
      "  db1: 'DB1 ASC: PAR DB2DW0 SF DB3DW0 KBS MB1 MOD " +
      std::to_string(mode) + " LPP 1 LM 0 ; END'\nsteps:\n" + steps);
}

}  // namespace

TEST_CASE("The paper leaves out escape sequences, and has one line end for CR LF") {
  devices::printer::Paper paper;
  for (const Byte character : bytes_of("a\x1B[4wb\x1B"
                                       "0c\r\x1B[1w\nd\re\n\x07\xE4\f"))
    paper.print(character);
  CHECK(paper.text() == "abc\nd\ne\nä\f");
}

TEST_CASE("The printer stops the PLC at three quarters, and lets it go on at one quarter") {
  // 12 characters fill it, and one more is in flight. 9 have to be printed before XON.
  CHECK(printing(7,
                 "- plc.send: {repeat: 20, of: '41'}\n"
                 "- wait: 799ms\n- check: {M1.7: 1}\n- wait: 101ms\n- check: {M1.7: 0}\n"
                 "- printer.paper: {text: AAAAAAAAAAAAAAAAAAAA}") == "PASS");
}

TEST_CASE("A mode that ignores XOFF overflows the printer") {
  CHECK_CONTAINS(printing(1, "- plc.send: {repeat: 20, of: '41'}\n- plc.sent: ok"),
                 "4 characters got lost");
}

TEST_CASE("Other paper fails with a line diff") {
  CHECK_CONTAINS(
      printing(7, "- plc.send: {text: \"a\\rX\\rc\\r\"}\n- printer.paper: {text: \"a\\nb\\nc\"}"),
      "       1 | a\n  -    2 | b\n  +    2 | X\n");
}

TEST_CASE("The diff shows differences that the eye would miss") {
  CHECK_CONTAINS(
      printing(7, R"([plc.send: {text: "a\tb-c\r"}, printer.paper: {text: "a\xA0b\u2013c"}])"),
      "-    1 | a<NBSP>b<U+2013>c\n  +    1 | a<TAB>b-c\n");
}
