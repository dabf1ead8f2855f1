#include "db1/interpreter.hpp"

#include <fmt/core.h>

#include "db1/text.hpp"
#include "support/support.hpp"

using namespace si2emu;

namespace {

std::string words(ByteView bytes) {
  std::vector<std::string> list;
  for (std::size_t i = 0; i < bytes.size(); i += 2)
    list.push_back(fmt::format("{:04X}", word_at(bytes, i)));
  return join(list, " ");
}

std::string errors(const std::string& text, const db1::BlockLengths& lengths = {}) {
  Bytes area;
  for (const auto& error : db1::interpret(text, lengths).errors)
    append_word(area, error.error_word());
  return words(area);
}

std::string warnings(const std::string& text) {
  const db1::Result result = db1::interpret(text);
  REQUIRE(result.ok());
  std::string all;
  for (const auto& warning : result.warnings) all += warning.message + "\n";
  return all;
}

}  // namespace

TEST_CASE("The settings of section 3.5 give its parameter set, and the system data of appendix B") {
  const db1::Result result = db1::interpret(
      "DB1 RKT: PAR DB206DW0 SF DB207DW0 EF DB208DW0 KBS MB100 KBE MB101 MOD 2 BDR 9600 PRTY EVEN "
      "DF 8 DT 220 PRI HIGH TIO 2000 BWT 4000 TTE 6 TTS 6 ; END");
  CHECK(words(result.parameter_set) == "0008 0000 0008 0001 0016 00C8 0190 0006 0006");
  CHECK(
      words(result.system_data) ==
      "0200 0000 44CE 0044 CF00 44D0 004D 6400 4D65 0002 0000 0000 0000 0000 0000 0000 0000 0000");
}

TEST_CASE("The settings of section 4.5 give the words printed for DB202") {
  const std::string stars(36, '*');
  const db1::Result result = db1::interpret(
      "DB1 ASC: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB200 KBE MB201 MOD 6 BDR 9600 PRTY EVEN "
      "DF 0 DT 2 ME 0 4 SLF N LPP 66 LM 5 PN U HD1 \"" +
      std::string(38, 'h') + "$3A$5FR\" HD2 \"" + std::string(80, '=') + "\" FT1 \"" + stars +
      "*<SEITE>*" + stars + "\" FT2 \" \" ; END");
  const ByteView set = result.parameter_set;
  REQUIRE(result.ok());
  CHECK(words(set.first(24)) == "0008 0000 0000 0000 0000 0000 0002 0004 0001 0042 0005 0055");
  // The lines are as long as the manual's, so its word numbers apply.
  CHECK(words(set.subspan(2 * 31, 6)) == "3A5F 520D 3D3D");
  CHECK(words(set.subspan(2 * 73, 2)) == "0D2A");
  CHECK(words(set.subspan(2 * 114)) == "0D20 0D00");
}

TEST_CASE("SL1 fills words 57 to 63 and leaves the driver number at 0") {
  const auto result =
      db1::interpret("DB1 SL1: SLN 3 SF DB2 DW5 EF MB40 KBE MB100 KBS DB9DW1 PGN 7 ; END");
  CHECK(
      words(result.system_data) ==
      "0000 0000 0000 0000 0000 0000 0000 0000 0000 0000 0000 0703 4D64 0044 0901 4402 054D 2800");
}

TEST_CASE("Omitted parameters keep the presets of appendix B") {
  CHECK(words(db1::interpret("DB1 RKT: PAR MB0 ; END").parameter_set) ==
        "0008 0000 0001 0001 0016 00C8 0190 0006 0006");
  const auto ascii = [](int mode) {
    return words(db1::interpret(fmt::format("DB1 ASC: PAR MB0 MOD {} ; END", mode)).parameter_set);
  };
  CHECK(ascii(1) == "0008 0000 0000 0000 0000 0000 000A 0040 0000 0048 000A 0055 0D0D 0D0D");
  CHECK(ascii(5) == "0008 0000 0000 0000 0000 0000 000A 0D0A 0000 0048 000A 0055 0D0D 0D0D");
  CHECK(ascii(6) == "0008 0000 0001 0000 0000 0000 000A 0004 0000 0048 000A 0055 0D0D 0D0D");
}

TEST_CASE("The factory DB1 is valid, also with any one of its comments opened") {
  const std::string factory(db1::factory_text());
  CHECK(warnings(factory).empty());
  for (const char* block : {"#SL1", "#CLP", "#RKT", "#ASC"}) {
    std::string opened = factory;
    opened[opened.find(block)] = ' ';
    opened[opened.find('#', factory.find(block))] = ' ';
    // The L1 block has PGN, which is left out.
    CHECK(warnings(opened).empty() == (block != std::string_view("#SL1")));
  }
}

TEST_CASE("Single rows of the factory DB1 can be replaced, as in the manual") {
  std::string text(db1::factory_text());
  const auto replace_row = [&](std::size_t word, const char* row) {
    text.replace(2 * word, 24, row);
  };
  replace_row(156, " ; #  RKT: PAR DB10DW0  ");
  replace_row(192, " MB7 MOD 2          BDR ");
  replace_row(240, "TTS 6 ;  #ASC: PAR      ");
  CHECK(db1::interpret(text).system_data ==
        db1::interpret("DB1 RKT: PAR DB10DW0 SF DB203DW0 EF DB204DW0 KBS MB200 KBE MB7 MOD 2 ; END")
            .system_data);
}

TEST_CASE("A driver without PAR gets a warning") {
  CHECK_FALSE(warnings("DB1 RKT: KBS MB1 KBE MB2 ; END").empty());
  CHECK(warnings("DB1 RKT: PAR DB2DW0 KBS MB1 KBE MB2 ; END").empty());
}

TEST_CASE("Letter case, commas, comments and extended names do not matter") {
  CHECK(db1::interpret("db1,rkt:#a;b#sf_sendefach db 3 dw 4,mod 2 ; end rubbish \"").system_data ==
        db1::interpret("DB1 RKT: SF DB3DW4 MOD 2 ; END").system_data);
}

TEST_CASE("Each error has its cause and its location") {
  const std::pair<std::string, std::string> cases[] = {
      {"RKT: ; END", "01FF"},
      {"DB1 RKT: ;", "01FF"},
      {"DB1 # RKT: ; END", "02FF"},
      {"DB1 ASC: PAR MB0 HD1 \"open ; END", "02FF"},
      {"DB1 RKT: MOD 2 END", "02FF"},
      {"DB1 XYZ: A 1 ; END", "03F0"},
      {"DB1 RKT: FOO 1 ; END", "0413"},
      {"DB1 SL1: SLN 1 SLN 2 ; END", "0403"},
      {"DB1 RKT MOD 1 ; END", "0513"},
      {"DB1 ASC: MOD x ; END", "0514"},
      {"DB1 RKT: SF MW2 ; END", "0513"},
      {"DB1 RKT: SF DB1DW0 EF DB2DW256 KBS MB256 ; END", "0613 0613 0613"},
      {"DB1 RKT: PAR MB0 DF 6 BDR 110 TTE 0 ; END", "0613 0613 0613"},
      {"DB1 ASC: PAR MB0 MOD 1 DT 2 ; END", "0614"},
      {"DB1 RKT: MOD 99999999999999999999999 ; END", "0613"},
      {"DB1 OBI: IP 4 ; OBC: CAP 65536 ; OBA: AI 9 ; END", "0600 0601 0602"},
      {"DB1 TFB: OB13 15 ; SDP: WD 2560 ; ERT: ERR MW238 ; END", "0609 0611 0699"},
      {"DB1 RKT: ; ASC: ; END", "0714"},
      {"DB1 ASC: ; SL1: SLN 0 ; END", "0703"},
      {"DB1 RKT: PAR MB239 ; END", "1113"},
      {"DB1 CLP: SET 8 01.01.91 12:00:00 ; END", "1206"},
      {"DB1 CLP: SET 1 29.02.91 12:00:00 ; END", "1306"},
      {"DB1 CLP: TIS 1 01.01. 24:00:00 ; END", "1406"},
      {"DB1 CLP: SET 1 01.01.91 01:00:00 PM TIS 1 01.01. 13:00:00 ; END", "1506"},
      {"DB1 ASC: PAR DB2DW0 HD1 \"" + std::string(121, 'x') + "\" ; END", "7014"},
      {"DB1 ASC: PAR MB0 HD1 \"$G1\" FT1 \"$1\" ; END", "7114 7114"},
      {"DB1 ASC: PAR MB0 FT1 \"a\" HD2 \"b\" ; END", "7214"},
      {"DB1 RKT: BDR 9600 PAR MB0 ; END", "7313"},
      {"DB1 RKT: PAR XY BDR 9600 ; END", "7313"},
      {"DB1 RKT: PAR MB0 DT 225 TIO 15 ; END", "7413 0613"},
      {"DB1 ASC: PAR MB0 ML 5 ME 0 13 ; END", "7514"},
  };
  for (const auto& [text, expected] : cases) {
    INFO(text);
    CHECK(errors(text) == expected);
    CHECK(db1::interpret(text).system_data == db1::Result{}.system_data);
  }
}

TEST_CASE("The ends of each range are accepted") {
  CHECK(errors("DB1 RKT: PAR MB238 DT 655330 TIO 655340 BWT 655350 TTE 255 TTS 1 SF DB255DW255 ; "
               "OBC: CCP 4294967295 ; OBI: IP 0 IP 3 ; ERT: ERR MW236 ; SL1: SLN 30 ; "
               "CLP: CF -400 SET XX 29.02.92 XX:59:59 OHS 999999:59:59 ; END")
            .empty());
}

TEST_CASE("Only the parameter set and the error area must exist at the start") {
  const auto only_db5 = [](Byte number) {
    return number == 5 ? std::optional<std::size_t>(9) : std::nullopt;
  };
  CHECK(errors("DB1 RKT: PAR DB5DW0 SF DB6DW0 KBS DB7DW0 ; END", only_db5).empty());
  CHECK(errors("DB1 RKT: PAR DB5DW1 ; END", only_db5) == "1113");
  CHECK(errors("DB1 RKT: PAR DB6DW0 ; ERT: ERR DB5DW0 ; END", only_db5) == "1013 1199");
}

TEST_CASE("What will bite later gets a warning") {
  CHECK_CONTAINS(warnings("DB1 RKT: PAR MB0 TIO 200 ; END"), "DT < TIO < BWT");
  CHECK_CONTAINS(warnings("DB1 RKT: PAR MB0 BDR 300 ; END"), "uses 310 ms");
  CHECK_CONTAINS(warnings("DB1 RKT: PAR MB0 DF 0 ; END"), "7 data bits");
  CHECK_CONTAINS(warnings("DB1 RKT: PAR MB0 KBS MB17 ; END"), "KBS at MB17 overlaps PAR");
  CHECK_CONTAINS(warnings("DB1 ASC: PAR MB0 MOD 2 ML 5 ; END"), "with an end character");
  CHECK_CONTAINS(warnings("DB1 RKT: CBS FY9 ; END"), "English CBS");
  CHECK_CONTAINS(warnings("DB1 RKT: MOD 1; END"), "without a space");
  CHECK_CONTAINS(warnings("DB1 SL2: TLN 1 ; END"), "PROFIBUS");
}

TEST_CASE("A slip in the punctuation is named") {
  const auto message = [](const char* text) { return db1::interpret(text).errors.at(0).message; };
  CHECK(message("DB1 RKT: MOD 2 ; ; END") == "this ';' ends no block");
  CHECK(message("DB1 RKT: MOD 2 TFB: OB13 100 ; END") == "RKT is not closed before the next block");
}

TEST_CASE("A header with a character that the PLC lacks is refused") {
  const db1::Text text =
      db1::read_text(make_source("f", "DB1 ASC: PAR DB2DW0 MOD 6 HD1 \"5 \u20AC\" ; END"));
  CHECK(db1::interpret(text.characters).errors.at(0).message ==
        "the PLC has no code for this character");
}

TEST_CASE("A setting that does nothing, or more than it seems to, gets a warning") {
  CHECK_CONTAINS(warnings("DB1 ASC: PAR DB2DW0 MOD 2 ME 13 10 ; END"),
                 "mode 2 ignores the first of the two end characters");
  CHECK_CONTAINS(warnings("DB1 SL1: SF DB2DW0 EF DB3DW0 KBS MB100 KBE MB101 ; END"),
                 "without SLN the slave number stays 0");
}

TEST_CASE("A listing is joined row by row, and errors point into it") {
  const db1::Text text = db1::read_text(make_source("list",
                                                    "DB 1          LAE=20\n"
                                                    "   0:  KC ='DB1 RKT: MO';  it's a remark\n"
                                                    "   6:  KH = 4420;\n"
                                                    "   7:  KS ='3 ; END ';\n"));
  CHECK(text.characters == "DB1 RKT: MOD 3 ; END ");
  CHECK(text.diagnose(db1::interpret(text.characters).errors.at(0)).span.where() == "list:4:13");
}

TEST_CASE("A damaged row of a listing is refused, not skipped") {
  const auto read = [](const char* text) {
    return test::refusal([&] { db1::read_text(make_source("f", text)); });
  };
  CHECK_CONTAINS(read("0: KC ='DB1 END"),
                 "f:1:8: error: the row's text is not between single quotes");
  CHECK_CONTAINS(read("0: KC ='DB1 ';\n2; KC ='END ';"), "f:2:1");
  CHECK_CONTAINS(read("0: KH = 20G0;"), "expected four hex digits");
  CHECK_CONTAINS(read("0: KF = +00001;"), "the format KF");
}
