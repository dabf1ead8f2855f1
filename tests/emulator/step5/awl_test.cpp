#include <algorithm>

#include "emulator/step5/awl_writer.hpp"
#include "emulator/step5/machine.hpp"
#include "support/property.hpp"
#include "support/support.hpp"

namespace si2emu::test {
namespace {

using step5::Language;

Bytes words_of(const std::string& parts, std::optional<Language> language = {}) {
  return program_of(awl(parts), language).blocks.at(0).body;
}

std::string refusal_of(const std::string& parts) {
  return refusal([&] { words_of(parts); });
}

Bytes reassembled(const step5::Block& block, step5::ListingStyle style) {
  return program_of(list_block(block, {&block, 1}, style), style.language).blocks.at(0).body;
}

// A root directory, a section of PBs, a replaced PB7 that no entry points to, and the present one.
std::string program_file() {
  Bytes file(4 * 128);
  const auto put = [&](std::size_t offset, const std::string& spelling) {
    std::ranges::copy(bytes(spelling), &file.at(offset));
  };
  put(0x008, "{text: PLANT@ST}");
  put(0x016, "01 00");
  put(0x042, "FF FF FF FF FF FF 01 04 20 20 20 20 20 20 20 03 00 01 00");
  put(0x080, "{text: PLANT@ST}");
  put(0x096, "01 00");
  put(0x0C2, "FF FF FF FF FF FF 07 80 00 00 00 0E 00 02 00");
  put(0x100, "70 70 04 07 80 00 00 00 00 06 65 00");
  put(0x180, "70 70 04 07 80 00 00 00 00 07 C1 02 65 00");
  return std::string(chars_of(file));
}

}  // namespace

TEST_CASE("statements in both languages have the codes of the operation list") {
  const std::array<std::string, 3> cases[] = {
      {"U M 8.7", "A F 8.7", "87 08"},
      {"ON A 127.1", "ON Q 127.1", "E9 FF"},
      {"R E 3.0", "R I 3.0", "F0 03"},
      {"UN Z 5", "AN C 5", "BC 05"},
      {"U(", "A(", "BA 00"},
      {"O", "O", "FB 00"},
      {"T AW 32", "T QW 32", "53 A0"},
      {"L MB 255", "L FY 255", "0A FF"},
      {"T DR 9", "T DR 9", "2B 09"},
      {"L BS 46", "L RS 46", "62 2E"},
      {"LC T 1", "LD T 1", "0C 01"},
      {"L KZ 12", "L KC 12", "30 01 00 12"},
      {"L KC AB", "L KS AB", "30 10 41 42"},
      {"L KT 005.1", "L KT 5.1", "30 02 10 05"},
      {"SE T 2", "SD T 2", "24 02"},
      {"SV T 2", "SE T 2", "1C 02"},
      {"ZV Z 2", "CU C 2", "6C 02"},
      {"><F", "<>F", "21 60"},
      {"KZW", "CSW", "09 00"},
      {"SRW 15", "SRW 15", "69 0F"},
      {"ADD BF -1", "ADD BN -1", "50 FF"},
      {"SPB PB 3", "JC PB 3", "55 03"},
      {"SPA FB 3", "JU FB 3", "3D 03 2D 01"},
      {"A DB 203", "C DB 203", "20 CB"},
      {"E DB 9", "G DB 9", "78 05 00 09"},
      {"BEB", "BEC", "05 00"},
      {"X: SPB = X", "X: JC =X", "FA 00"},
      {"PN D 2.15", "TBN D 2.15", "70 46 8F 02"},
      {"B MW 4", "DO FW 4", "4E 04"},
      {"AF", "RA", "08 80"},
  };
  for (const auto& [german, english, code] : cases) {
    CAPTURE(german);
    CHECK(words_of("PB 1|" + german + "|BE", Language::german) == bytes(code + " 65 00"));
    CHECK(words_of("PB 1|" + english + "|BE", Language::english) == bytes(code + " 65 00"));
  }
}

TEST_CASE("a function block has its name and parameters in front, and a call its list behind") {
  CHECK(words_of("FB 1|NAME :SUM|BEZ :IN E/A/D/B/T/Z: E BI/BY/W/D: W|L =IN|BE") ==
        bytes("[2D 08, {text: 'SUM     '}, 02 20, {text: 'IN  '}, 46 01 65 00]"));
  CHECK(words_of("OB 1|SPA FB 1|NAME :SUM|IN : MW 40|K : KF -1|BE") ==
        bytes("3D 01 2D 03 12 28 FF FF 65 00"));
}

TEST_CASE("each segment has labels of its own") {
  CHECK(words_of("FB 1|SPA =A|A: ***|SPA =A|SPA =B|A: ***|B: BE") ==
        bytes("[2D 05, {text: '        '}, 2D 01 10 FF 2D 02 2D 02 10 FF 65 00]"));
}

TEST_CASE("the rows of a data block fill it, with zeros in gaps") {
  CHECK(words_of("DB 3|0: KH = 0D0A;|1: KY = 001,002;|3: KC = 'a;b';") ==
        bytes("0D 0A 01 02 00 00 61 3B 62 20"));
}

TEST_CASE("an export with tabs and segments is read, and named after its file") {
  const std::string text =
      "###PG:80000000\r\n[1\tSet flags\r\n\tA\tI 1.2\t; start\r\n\t***\t]\r\n[2\t\r\n\tBE\t]\r\n";
  const step5::Block block = step5::Program::load({{"pb7.awl", text}}).blocks.at(0);
  CHECK(block.id.name() == "PB7");
  CHECK(block.body == bytes("C2 01 10 FF 65 00"));
}

TEST_CASE("AWL that means something else in each language needs the language") {
  CHECK_CONTAINS(refusal_of("OB 1|SE T 1|BE"), "valid in German and in English");
  CHECK(words_of("OB 1|U M 0.0|SE T 1|BE") == bytes("80 00 24 01 65 00"));
  CHECK(words_of("OB 1|A F 0.0|SE T 1|BE") == bytes("80 00 1C 01 65 00"));
}

TEST_CASE("the form feed of a printout counts as a blank, wherever it stands") {
  const auto code = [](const std::string& text) { return program_of(text).blocks.at(0).body; };
  CHECK(code("\fOB 1\f\n\f:U\fE\f32.0\f\n\f\n:\f\n:BE\f\n") == code("OB 1\n:U E 32.0\n:\n:BE\n"));
}

TEST_CASE("a mistake in AWL is refused with its line and cause") {
  CHECK_CONTAINS(refusal_of("OB 1|U M 1.0|U M 1.8|BE"),
                 "test.awl:3:1: error: this operand is malformed or out of range");
  CHECK_CONTAINS(refusal_of("OB 1|U M 1.0|UU M 1.1|BE"), "'UU' is no German STEP 5 operation");
  CHECK_CONTAINS(refusal_of("OB 1|U M 1.0|SPB =END|BE"), "there is no label 'END'");
  CHECK_CONTAINS(refusal_of("FB 1|U =X|BE"), "no parameter 'X' is declared");
  CHECK_CONTAINS(refusal_of("OB 1|U M 1.0"), "OB1 does not end with BE");
  CHECK_CONTAINS(refusal_of("OB 1|BE|OB 1|BE"), "OB1 is in the program twice");
  CHECK_CONTAINS(refusal_of("U M 1.0|BE"), "this line belongs to no block");
}

TEST_CASE("symbols stand for operands") {
  const step5::Program program = step5::Program::load(
      {{"PLANT@Z0.SEQ", "\tE 1.2\tStart\tthe green button\r\n"}, {"OB1.AWL", ":U -START\n:BE\n"}});
  CHECK(program.blocks.at(0).body == bytes("C2 01 65 00"));
}

TEST_CASE("a program file gives the blocks that its directories list") {
  const step5::Program program = step5::Program::load({{"PLANT@ST.S5D", program_file()}});
  REQUIRE(program.blocks.size() == 1);
  CHECK(list_block(program.blocks[0], {}, {}) == "PB 7\n     :U E 2.1\n     :BE\n");
}

TEST_CASE("a program file that is cut off anywhere is refused") {
  for (std::size_t size = 0; size < 0x18E; ++size) {
    CHECK_CONTAINS(
        refusal([&] { step5::Program::load({{"X.S5D", program_file().substr(0, size)}}); }),
        "X.S5D is damaged");
  }
}

TEST_CASE("every operation is listed as a statement, and not as a raw word") {
  for (const step5::Operation& operation : step5::operations().subspan(1)) {
    step5::Block block{{plc::BlockType::fb, 1},
                       bytes("[2D 08, {text: 'ANY     '}, 02 20, {text: 'P   '}]")};
    append_word(block.body, operation.code | (operation.operand == step5::Operand::formal ? 1 : 0));
    if (has_second_word(operation.operand))
      append_word(block.body,
                  operation.operand == step5::Operand::characters ? 0x4142 : operation.second_code);
    if (operation.operand == step5::Operand::fb) append_word(block.body, 0x2D01);
    append_word(block.body, 0x6500);
    for (const Language language : {Language::german, Language::english}) {
      CAPTURE(operation.code, list_block(block, {}, {language}));
      CHECK(list_block(block, {}, {language}).find("WORD") == std::string::npos);
      CHECK(reassembled(block, {language}) == block.body);
    }
  }
}

TEST_CASE("a function block that ends behind its head is listed so that it assembles back") {
  const step5::Block block{{plc::BlockType::fb, 7}, bytes("[2D 05, {text: 'NAME    '}]")};
  CHECK(reassembled(block, {Language::german}) == block.body);
}

TEST_CASE("any block is listed as AWL that assembles back to its words") {
  CHECK(try_property(
            [](const std::vector<Word>& choices, bool is_english, bool with_offsets) {
              const auto table = step5::operations();
              step5::Block block{{*rc::gen::elementOf(plc::block_types), 9}};
              if (block.id.type == plc::BlockType::fb && *rc::gen::arbitrary<bool>()) {
                block.body = bytes("[2D 08, {text: 'ANY     '}, 02 20, {text: 'P   '}]");
              }
              for (const Word choice : choices) {
                const step5::Operation& operation = table[choice % table.size()];
                const Word field = *rc::gen::arbitrary<Word>() & operation.field;
                if (choice % 7 == 0) append_word(block.body, choice);
                if (has_second_word(operation.operand)) append_word(block.body, operation.code);
                append_word(block.body, (has_second_word(operation.operand) ? operation.second_code
                                                                            : operation.code) |
                                            field);
              }
              append_word(block.body, 0x6500);
              RC_ASSERT(reassembled(block, {is_english ? Language::english : Language::german,
                                            with_offsets}) == block.body);
            },
            500) == "holds");
}

}  // namespace si2emu::test
