#include "emulator/notation/field_type.hpp"

#include <cmath>

#include "emulator/notation/floating.hpp"
#include "support/property.hpp"
#include "support/support.hpp"

namespace si2emu::test {
namespace {

FieldType type_of(const std::string& name) { return *FieldType::named(Node::scalar(name)); }

std::string error_of(const std::string& spelling) {
  return refusal([&] { bytes(spelling); });
}

TEST_CASE("each type lays its value out as calculated by hand") {
  const std::pair<const char*, const char*> table[] = {{"{byte: 255}", "FF"},
                                                       {"{KH: 4660}", "12 34"},
                                                       {"{DH: 0xDEADBEEF}", "DE AD BE EF"},
                                                       {"{KF: -2}", "FF FE"},
                                                       {"{kf: +32767}", "7F FF"},
                                                       {"{DF: -2147483648}", "80 00 00 00"},
                                                       {"{KM: 00000001 10000000}", "01 80"},
                                                       {"{KY: [1, 20]}", "01 14"},
                                                       {"{KT: 5.1}", "10 05"},
                                                       {"{KT: 999.3}", "39 99"},
                                                       {"{KT: 500ms}", "00 50"},
                                                       {"{KT: 2min}", "21 20"},
                                                       {"{KZ: 207}", "02 07"},
                                                       {"{KG: 1}", "01 40 00 00"},
                                                       {"{KG: -3}", "02 A0 00 00"},
                                                       {"{KG: 1250.5}", "0B 4E 28 00"},
                                                       {"{KG: 0.1}", "FD 66 66 66"},  // 0.8 * 2^-3
                                                       {"{KG: 0.99999999}", "01 40 00 00"},
                                                       {"{KG: 0}", "00 00 00 00"},
                                                       {"{KC4: ä1}", "E4 31 20 20"},
                                                       {"{KS2: ''}", "20 20"},
                                                       {"{BCD6: 010203}", "01 02 03"},
                                                       {"{digits4: 72}", "30 30 37 32"}};
  for (const auto& [written, hex] : table) CHECK(to_hex(bytes(written)) == hex);
}

TEST_CASE("a value that does not fit is refused with its cause") {
  const std::pair<const char*, const char*> table[] = {{"{byte: 256}", "out of range"},
                                                       {"{KF: 32768}", "out of range"},
                                                       {"{KH: -1}", "out of range"},
                                                       {"{KF: 1.5}", "not a number"},
                                                       {"{KM: 101}", "16 binary digits"},
                                                       {"{KY: [1]}", "two bytes"},
                                                       {"{KT: 5.4}", "no time"},
                                                       {"{KT: 10.01s}", "does not fit KT"},
                                                       {"{KZ: 1000}", "does not fit into 3 digits"},
                                                       {"{KG: 1e39}", "does not fit KG"},
                                                       {"{KG: 1e-50}", "does not fit KG"},
                                                       {"{KG: nan}", "does not fit KG"},
                                                       {"{KG: '1,5'}", "not a number"},
                                                       {"{KC2: abc}", "only 2 fit"},
                                                       {"{BCD4: 12A4}", "'A' is no decimal digit"},
                                                       {"{BCD3: 1}", "must be even"},
                                                       {"{KC: a}", "needs a length"},
                                                       {"{BDC6: 1}", "did you mean 'BCD6'"},
                                                       {"{KF: {min: 1}}", "can only be expected"}};
  for (const auto& [written, cause] : table) CHECK_CONTAINS(error_of(written), cause);
}

TEST_CASE("bytes that are no value of their type are shown as hex") {
  for (const auto& [type, hex] : {std::pair("BCD4", "12 3A"),
                                  {"KZ", "10 00"},
                                  {"KT", "40 01"},
                                  {"KT", "00 0F"},
                                  {"digits2", "20 31"}})
    CHECK(type_of(type).decode(bytes(hex)).shown == "{hex: " + std::string(hex) + "}");
}

TEST_CASE("KG is shown with no more digits than it needs") {
  CHECK(type_of("KG").decode(bytes("FD 66 66 66")).shown == "0.1");
  CHECK(type_of("KG").decode(bytes("80 00 00 00")).shown == "0");
  CHECK(type_of("KG").decode(bytes("00 80 00 00")).shown == "-1");
  CHECK(type_of("KG").decode(bytes("07 64 00 00")).shown == "100");
}

TEST_CASE("a value keeps its size in another type, or does not fit") {
  const auto converted = [](const char* from, const char* hex, const char* to) {
    return to_hex(type_of(to).convert(type_of(from), bytes(hex)).value_or(Bytes{}));
  };
  CHECK(converted("KM", "00 05", "KF") == "00 05");
  CHECK(converted("BCD4", "00 12", "KM") == "00 0C");
  CHECK(converted("KG", "1F 40 00 00", "DF") == "40 00 00 00");
  CHECK(converted("KF", "FF FD", "KG") == "02 A0 00 00");
  CHECK(converted("KC3", "20 34 32", "byte") == "2A");
  CHECK(converted("KG", "0B 4E 28 00", "KF").empty());
  CHECK(converted("KT", "00 50", "KG").empty());
}

// Bytes that are a value: any, but for the decimal types and for KG, whose m is made normal.
Bytes valid_bytes(const std::string& name, std::size_t size) {
  Bytes data = *rc::gen::container<Bytes>(size, rc::gen::resize(100, rc::gen::arbitrary<Byte>()));
  for (Byte& byte : data) {
    if (name == "BCD20" || name == "KZ" || name == "KT")
      byte = low_byte(byte / 16 % 10 * 16 + byte % 10);
    if (name == "digits7") byte = low_byte('0' + byte % 10);
  }
  if (name == "KZ" || name == "KT") data[0] &= name == "KZ" ? 0x0F : 0x3F;
  if (name == "KG") data[1] = low_byte(data[1] < 0x80 ? data[1] | 0x40 : 0x81 + data[1] % 0x3F);
  return data;
}

TEST_CASE("each type's value, as it is shown, gives the same bytes again") {
  const std::string name = GENERATE("byte", "KH", "DH", "KF", "DF", "KM", "KY", "KT", "KZ", "KG",
                                    "KC5", "BCD20", "digits7");
  const FieldType type = type_of(name);
  INFO(name);
  CHECK(try_property(
            [&] {
              const Bytes data = valid_bytes(name, type.size);
              RC_ASSERT(type.encode(spell_value(type.decode(data))) == data);
            },
            500) == "holds");
}

TEST_CASE("KG is at most half of its last bit away") {
  CHECK(try_property(
            [](std::int32_t digits, std::int8_t power) {
              const double value = digits * std::pow(10.0, power % 25);
              RC_ASSERT(std::abs(decode_kg(*encode_kg(value)) - value) <=
                        std::ldexp(std::abs(value), -23));
            },
            500) == "holds");
}

}  // namespace
}  // namespace si2emu::test
