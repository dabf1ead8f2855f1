#include "base/encoding.hpp"
#include "base/source.hpp"
#include "base/time.hpp"
#include "support/support.hpp"

using namespace si2emu;
using namespace std::string_literals;

TEST_CASE("Every common encoding of a text reads the same") {
  const std::string files[] = {
      "T\xC3\xBCr\nB",
      "\xEF\xBB\xBFT\xC3\xBCr\r\nB",
      "T\xFCr\rB\x1A",
      "T\x81r\r\nB\x1A\x1A\0\0"s,
      "\xFF\xFET\0\xFC\0r\0\r\0\n\0B\0"s,
      "\xFE\xFF\0T\0\xFC\0r\0\n\0B"s,
      "T\0\xFC\0r\0\n\0B\0"s,
      "\xFF\xFE\0\0T\0\0\0\xFC\0\0\0r\0\0\0\n\0\0\0B\0\0\0"s,
  };
  for (const std::string& file : files) CHECK(decode_text_file(file) == "T\xC3\xBCr\nB");
}

TEST_CASE("A DOS umlaut inside a word is not taken for a Windows quotation mark") {
  CHECK(decode_text_file("St\x94rung") == "Störung");
  CHECK(decode_text_file("\x84Halt\x93") == "„Halt“");
}

TEST_CASE("One Windows character does not spoil the rest of a UTF-8 file") {
  CHECK(decode_text_file("Tür zu, 5 \x80") == "Tür zu, 5 €");
}

TEST_CASE("A binary file is not text") {
  CHECK_CONTAINS(test::refusal([] {
                   make_source("a.out",
                               "\x7F"
                               "ELF\2\1\1\0\0\0\0\0\3\1xyzw"s);
                 }),
                 "a.out is not a text file");
}

TEST_CASE("Control characters and broken UTF-8 never pass as they are") {
  CHECK(escape_controls("a\x1B[2J\x07\x9B\xFF") == "a\\x1B[2J\\x07\\x9Bÿ");
  CHECK(escape_controls("ä\n\t€") == "ä\n\t€");
}

TEST_CASE("A diagnostic counts columns in characters and underlines its span") {
  const SourcePtr source = make_source("f", "one\nä two\n");
  CHECK(render({{source, 7, 3}, "bad", "fix it"}) ==
        "f:2:3: error: bad\n"
        "  2 | ä two\n"
        "    |   ^~~\n"
        "  help: fix it\n");
}

TEST_CASE("A slip gets a suggestion, and a strange word the whole list") {
  const std::string_view choices[] = {"timing", "steps"};
  CHECK(suggest("setps", choices) == "did you mean 'steps'?");
  CHECK(suggest("banana", choices) == "expected one of: timing, steps");
}

TEST_CASE("Durations are shown without needless digits") {
  CHECK(show_duration(220ms) == "220 ms");
  CHECK(show_duration(2s) == "2 s");
  CHECK(show_duration(1145833ns) == "1.146 ms");
  CHECK(show_duration(0s) == "0 ms");
}

TEST_CASE("A place far into a file has its line and its column") {
  std::string text;
  for (int line = 0; line < 300; ++line) text += "abcdef\n";
  for (int column = 0; column < 700; ++column) text += "\xC3\xA4";
  const SourcePtr source = make_source("far", text + "x");
  CHECK(Span{source, 7 * 299 + 2}.where() == "far:300:3");
  CHECK(Span{source, text.size()}.where() == "far:301:701");
  CHECK(Span{source, 512}.where() == "far:74:2");
}
