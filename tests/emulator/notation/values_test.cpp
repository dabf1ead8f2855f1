#include "emulator/notation/values.hpp"

#include "support/support.hpp"

using namespace si2emu;
using test::bytes;
using test::refusal;

TEST_CASE("Numbers are decimal, also with leading zeros, or marked as hex") {
  for (const char* text : {"21", "021", "0x15", "0X15", "15H", "15h"}) {
    CHECK(parse_number(Node::scalar(text), 0, 255) == 21);
  }
  for (const char* text : {"256", "-1", "1.5", "", "0x", "99999999999999999999"}) {
    CHECK(refusal([&] { parse_number(Node::scalar(text), 0, 255); }) != "accepted");
  }
}

TEST_CASE("A bare code is refused, since the manual's are hex") {
  CHECK(parse_code(Node::scalar("15H")) == 0x15);
  CHECK(parse_code(Node::scalar("OK")) == 0);
  CHECK_CONTAINS(refusal([] { parse_code(Node::scalar("15")); }), "write 0x15 or 15H");
}

TEST_CASE("Durations carry a unit") {
  const std::pair<const char*, Duration> table[] = {{"500us", 500us}, {"220 ms", 220ms},
                                                    {"1.5s", 1500ms}, {"5min", 5min},
                                                    {"1h", 1h},       {"0.5 * 2s + 1ms", 1001ms}};
  for (const auto& [text, value] : table) CHECK(parse_duration(Node::scalar(text)) == value);
  for (const char* text : {"220", "-1s", "1e3s", "1001h", "s", "1,5s", "2*"}) {
    CHECK(refusal([&] { parse_duration(Node::scalar(text)); }) != "accepted");
  }
}

TEST_CASE("Byte strings have several spellings") {
  CHECK(bytes("02 41 dle ETX FF") == Bytes{0x02, 0x41, 0x10, 0x03, 0xFF});
  CHECK(bytes(R"([{text: "ä\r"}, 10, {repeat: 2, of: CR}, {counting: 2}])") ==
        Bytes{0xE4, 0x0D, 0x10, 0x0D, 0x0D, 0x00, 0x01});
}

TEST_CASE("Common spellings of a hex dump read alike") {
  for (const std::string dump :
       {"0241AB", "02 41 ab", "0x02, 0x41, 0xAB", "{0x2,0x41,0xab}", "02-41-AB", "02:41:ab",
        R"(\x02\x41\xab)", "02h 41h 0ABh", "$02$41$AB", "16#02 16#41 16#AB",
        "00000000: 0241 ab      .A.", "00000000  02 41 ab   |.A.|\n\n00000003",
        "0000   02 41 ab      .A."}) {
    INFO(dump);
    CHECK(bytes("{hex: '" + dump + "'}") == Bytes{0x02, 0x41, 0xAB});
  }
}

TEST_CASE("Data that only looks like a dump's offset or text is kept") {
  const std::pair<std::string, const char*> table[] = {
      {"0000  1234", "00 00 12 34"},
      {"0000  1234  5678", "00 00 12 34 56 78"},
      {"00000000  12345678", "00 00 00 00 12 34 56 78"},
      {"1234: 5678", "12 34 56 78"},
      {"0000  1234\\n0001  5678", "00 00 12 34 00 01 56 78"},
      {"0000: 12 34  56 78", "12 34 56 78"},
      {"0000   02 41   43   .AC", "02 41 43"},
      {"0000  1234\\n0002  5678", "12 34 56 78"},
      {"0000  12 34  0x56 0x78", "12 34 56 78"},
      {"0000  12 34  56,78", "12 34 56 78"},
      {"0010: 4142 4344  ABCD", "41 42 43 44"},
      {"0010: 1234 5678", "12 34 56 78"},
      {"0000  4142 4344   ABCD", "41 42 43 44"},
      {"00000000: 4142 0044  XYZW", "41 42 00 44"},
      {"12 34\\n00000000: 5678\\n10 03", "12 34 56 78 10 03"},
      {"00000010: 3132 3334  1234", "31 32 33 34"}};
  for (const auto& [text, expected] : table) {
    INFO(text);
    CHECK(to_hex(bytes("{hex: \"" + text + "\"}")) == expected);
  }
  CHECK_CONTAINS(refusal([] { bytes("{hex: '0000  12 34  5O 78'}"); }), "hex pairs");
  CHECK_CONTAINS(refusal([] { bytes(R"({hex: "0000: 01 02\n0004: 05"})"); }),
                 "should have the offset 2");
}

TEST_CASE("A word that could be text or hex is refused with both spellings") {
  CHECK_CONTAINS(refusal([] { bytes("CAFE"); }), R"(write {text: "CAFE"} or {hex: "CAFE"})");
  CHECK_CONTAINS(refusal([] { bytes("1234"); }), R"({hex: "1234"})");
  CHECK_CONTAINS(refusal([] { bytes("{text: €}"); }), "ISO 8859-1");
  CHECK_CONTAINS(refusal([] { bytes("{hex: '123'}"); }), "hex pairs");
  CHECK_CONTAINS(refusal([] { bytes("{repeat: 60000, of: 01 02}"); }), "limit of 65536");
}
