#include "emulator/notation/pattern.hpp"

#include "emulator/scenario/yaml.hpp"
#include "support/property.hpp"
#include "support/support.hpp"

namespace si2emu::test {
namespace {

Pattern pattern_of(const std::string& spelling) {
  return Pattern::parse(scenario::parse_yaml(make_source("pattern", "[" + spelling + "]")),
                        *no_records());
}

bool is_match(const std::string& pattern, const std::string& data) {
  return pattern_of(pattern).matches(bytes("'" + data + "'"));
}

TEST_CASE("a pattern matches the whole telegram") {
  CHECK(is_match("'01 ?? 03'", "01 FF 03"));
  CHECK_FALSE(is_match("'01 ?? '", "01 02 03"));
  CHECK_FALSE(is_match("'01 ?? '", "01"));
  CHECK(is_match("01 ...", "01"));
  CHECK(is_match("... 01 02 ... 03", "01 01 02 03 03"));
  CHECK_FALSE(is_match("... 01", "01 02"));
  CHECK(is_match("{repeat: 2, of: '?\?'}, 03", "01 02 03"));
}

TEST_CASE("a range has both of its ends, and no invalid value") {
  for (const auto& [data, fits] :
       {std::pair("FF FE", false), {"FF FF", true}, {"00 05", true}, {"00 06", false}})
    CHECK(is_match("{KF: {min: -1, max: 5}}", data) == fits);
  CHECK(is_match("{BCD2: {min: 0}}", "99"));
  CHECK_FALSE(is_match("{BCD2: {min: 0}}", "9A"));
  CHECK(is_match("..., {min: 0x30, max: 0x39}, ...", "41 35 41"));
  CHECK_FALSE(is_match("..., {min: 0x30, max: 0x39}, ...", "41 3A 41"));
}

TEST_CASE("KG and a duration match by their value") {
  CHECK(is_match("{KG: 0}", "80 00 00 00"));
  CHECK(is_match("{KG: 1}", "02 20 00 00"));
  CHECK(is_match("{KG: {max: 0.1}}", "FD 66 66 66"));
  CHECK_FALSE(is_match("{KG: 0.1}", "FD 66 66 67"));
  CHECK(is_match("{KT: 500ms}", "10 05"));
  CHECK_FALSE(is_match("{KT: 50.0}", "10 05"));
}

TEST_CASE("at the front of a stream, a pattern takes as little as it can") {
  constexpr auto front = Pattern::Extent::front;
  CHECK(pattern_of("02 ... 03").match(bytes("02 41 03 02 03"), front) == 3U);
  CHECK(pattern_of("02 ...").match(bytes("02 41 03"), front) == 3U);
  CHECK_FALSE(pattern_of("02 ... 03").match(bytes("02 41"), front));
}

TEST_CASE("a thousand ... in a pattern that cannot match are no problem") {
  std::string spelling;
  for (int i = 0; i < 1000; ++i) spelling += "... 00 ";
  CHECK_FALSE(pattern_of(spelling + "... 01 ...").matches(Bytes(65'536)));
}

// It tries every way, as the definition says.
bool matches_slowly(std::span<const std::string> words, ByteView data) {
  if (words.empty()) return data.empty();
  if (words[0] == "...")
    return matches_slowly(words.subspan(1), data) ||
           (!data.empty() && matches_slowly(words, data.subspan(1)));
  return !data.empty() && (words[0] == "??" || words[0] == to_hex(data.first(1))) &&
         matches_slowly(words.subspan(1), data.subspan(1));
}

TEST_CASE("one pass finds a match whenever there is any") {
  CHECK(try_property(
            [] {
              const auto words =
                  *rc::gen::resize(8, rc::gen::container<std::vector<std::string>>(
                                          rc::gen::element<std::string>("00", "01", "??", "...")));
              const auto data =
                  *rc::gen::resize(9, rc::gen::container<Bytes>(rc::gen::element<Byte>(0, 1)));
              RC_ASSERT(
                  Pattern::parse(Node::scalar(join(words, " ")), *no_records()).matches(data) ==
                  matches_slowly(words, data));
            },
            3000) == "holds");
}

}  // namespace
}  // namespace si2emu::test
