#include "db1/text.hpp"
#include "emulator/step5/db1_source.hpp"
#include "emulator/step5/machine.hpp"
#include "support/support.hpp"

namespace si2emu::test {
namespace {

Bytes first_body(const std::string& text) { return program_of(text).blocks.at(0).body; }

std::string warnings_in(const std::string& file) {
  std::string text;
  for (const Diagnostic& warning : program_of(file).warnings) text += warning.message + "\n";
  return text;
}

std::string warnings_of(const std::string& parts) { return warnings_in(awl(parts)); }

std::string printout(int length, const std::string& lines) {
  return "PB 7      B:TANK@@ST.S5D      LAE=" + std::to_string(length) + "\nNetzwerk  1\n" + lines;
}

constexpr const char* valve = "|FB 2|NAME :VALVE|BEZ :IN E BI|BEZ :OUT A BI|U =IN|= =OUT|BE";

TEST_CASE("A printout loads, with its page heads and its legend of symbols") {
  const std::string head =
      "PB 3      -FILL                      B:TANK@@ST.S5D                    LEN=10\n" +
      std::string(72, ' ');
  const std::string german =
      head +
      "Blatt   1\nNetzwerk  1                  Fuellen\n0000      :AWL\n"
      "0001      :U   E   32.4  -LEER                 Schwimmer\n0002      :***\n\n"
      "E   32.4 = LEER                      TANK LEER\n\n\f" +
      head + "Blatt   2\nNetzwerk  2\n0003      :=   A   33.0\n0004      :BE\n";
  const std::string english =
      head +
      "Page   1\nSegment  1                   Fill\n0000      :STL\n"
      "0001      :A   I   32.4  -LEER                 float\n0002      :***\n\n"
      "I   32.4 = LEER                      TANK EMPTY\n\n\f" +
      head + "Page   2\nSegment  2\n0003      :=   Q   33.0\n0004      :BE\n";
  for (const std::string& text : {german, english}) {
    CHECK(first_body(text) == bytes("10 83 C4 20 10 FF D8 A1 65 00"));
    CHECK(program_of(text).symbols.of("E32.4")->name == "LEER");
  }
}

TEST_CASE("In a printout, text that is far from its colon is a remark") {
  for (const std::string remark : {"UN E 32.1   ENTFERNT", "=========="}) {
    CHECK(first_body("OB 1\n0000      :U   E   32.0\n0001      :" + std::string(36, ' ') + remark +
                     "\n0002      :BE\n") == bytes("C0 20 10 82 65 00"));
  }
}

TEST_CASE(
    "Nothing far behind an operation is its operand, and a segment's description is not run") {
  const std::string far(30, ' ');
  CHECK(first_body(printout(8, "Alt: UN E 32.1\n1994 geaendert\n0000      :O" + far +
                                   "E 32.5\n0001      :>F" + far + "01\n0002      :BE\n")) ==
        bytes("FB 00 21 20 65 00"));
  CHECK(first_body("OB 1\n:" + far + "UN E 32.1\n:BE;Ende\n") == bytes("10 82 65 00"));
}

TEST_CASE("A line that may be a statement or a remark gets a warning") {
  CHECK_CONTAINS(warnings_in("OB 1\n:\tUM E 32.1\n:BE\n"), "taken for a remark");
  CHECK_CONTAINS(warnings_in("OB 1\n:U E 32.0\n:\tUN E 32.1\n:BE\n"), "taken for a statement");
  CHECK_CONTAINS(warnings_in("OB 1\n:U E 32.0\n:" + std::string(30, ' ') + "UN E 32.1\nBE\n"),
                 "taken for a statement");
}

TEST_CASE("What was written into a printout later is not lost in silence") {
  CHECK(first_body(printout(6, "          :U   E 32.0\n0000      :BE\n")) == bytes("C0 20 65 00"));
  CHECK_CONTAINS(warnings_in(printout(7, "M1:U E 32.0\n0000      :U E 32.0\n0001      :BE\n")),
                 "is not run");
  CHECK_CONTAINS(warnings_in(printout(
                     7, "0000      :U E 32.0\n0001      :O              E 32.2\n0002      :BE\n")),
                 "a bare O");
  CHECK(program_of(printout(6, "0000      :BE\nNetzwerk 2\nDB 5\n0: KH = 0001;\n")).blocks.size() ==
        2);
}

TEST_CASE("A printout with something missing, or with two meanings for a symbol, gets a warning") {
  const std::string scan = "0000      :U   E   32.0\n";
  CHECK(warnings_in(printout(7, scan + "0001      :BE\n")).empty());
  CHECK(warnings_in(printout(7, scan + "0002      :BE\n")).empty());
  CHECK_CONTAINS(warnings_in(printout(8, scan + "0001      :BE\n")), "the printout says 8");
  CHECK_CONTAINS(warnings_in(printout(0, scan + "0002      :***\n0003      :BE\n")),
                 "addresses jump");
  CHECK_CONTAINS(warnings_in("DB 9    LAE=8\n0: KH = 0001;\n2: KH = 0002;\n"), "rows jump");
  CHECK_CONTAINS(warnings_in(printout(7, scan + "0001      :BE\nE 32.0 = EIN\nE 33.0 = EIN\n")),
                 "keeps that meaning");
}

TEST_CASE("What is between /* and */ is not run") {
  CHECK(first_body("OB 1\n:U E 32.0 /* :U E 32.1\n:U E 32.2 */\n:BE\n") == bytes("C0 20 65 00"));
  CHECK(first_body("OB 1\n:U E 32.0 ; /* see\n:U E 32.1 ; */\n:BE\n") ==
        bytes("C0 20 C1 20 65 00"));
  CHECK(first_body("OB 1\n:U E 32.0   Tom's key /* it's gone\n:U E 32.1 */\n:BE\n") ==
        bytes("C0 20 65 00"));
  CHECK(first_body("DB 2\n0: KC = '/*'; /* old\n1: KH = 0001; */\n") == bytes("2F 2A"));
  CHECK_CONTAINS(refusal([] { program_of("OB 1\n/* :U E 32.1\n:BE\n"); }), "comment");
}

TEST_CASE("A symbol may have a blank in it") {
  const step5::Program program =
      step5::Program::load({{"A.SEQ", "\tE 1.2\tEnd switch\t\r\n\tE 1.3\tEnd\t\r\n"},
                            {"OB1.AWL", ":U -End switch\n:BE\n"}});
  CHECK(program.blocks.at(0).body == bytes("C2 01 65 00"));
}

TEST_CASE("Actual parameters are matched by their names") {
  const auto call = [](const std::string& first, const std::string& second) {
    return first_body(awl("OB 1|SPA FB 2|NAME :VALVE|" + first + "|" + second + "|BE" + valve));
  };
  CHECK(call("OUT : A 32.0", "IN : E 32.1") == bytes("3D 02 2D 03 C1 20 C0 A0 65 00"));
  CHECK_CONTAINS(refusal([&] { call("OUT : A 32.0", "OUT : A 32.1"); }), "do not fit FB2");
}

TEST_CASE("A constant parameter is loaded with LW, and not with L") {
  CHECK_CONTAINS(refusal([] { program_of(awl("FB 1|NAME :X|BEZ :N D KF|L =N|T MW 2|BE")); }),
                 "'N' is a constant");
}

TEST_CASE("What an S5-95U would not run gets a warning") {
  CHECK_CONTAINS(warnings_of("OB 2|BE"), "an S5-95U never calls OB2");
  CHECK_CONTAINS(warnings_of("OB 1|WORD 6004|BE"), "the word 6004, which is no operation");
  CHECK_CONTAINS(warnings_of("OB 1|SPA PB 9|BE"), "calls PB9, which is not in the program");
  CHECK(warnings_of("OB 1|SPA OB 2|SPA OB 31|SPA OB 251|L KH 6004|BE|OB 2|BE").empty());
}

TEST_CASE("DB1 is found in a whole program, and in a printout with a bare last row") {
  const auto db1_in = [](const std::string& text) {
    return db1::read_text(step5::db1_source({"plant.txt", text})).characters;
  };
  CHECK(db1_in("DB 2\n0: KC ='xx';\nDB 1\n0: KC ='DB1 END ';\nOB 1\n:BE\n") == "DB1 END ");
  CHECK(db1_in(" DB1     B:TANK@@ST.S5D      LEN=9  /16\n      Page    1\n  0:  KS ='DB1 END ';\n  "
               "4:\n") == "DB1 END ");
  CHECK_CONTAINS(refusal([&] { db1_in("OB 1\n:BE\n"); }), "a program without DB1");
}

}  // namespace
}  // namespace si2emu::test
