// The expected values are worked out by hand. On the wire, the lowest bit comes first.

#include "emulator/line/uart.hpp"

#include "support/support.hpp"

namespace si2emu::test {
namespace {

using drivers::LineFormat;
using drivers::Parity;

// P marks a parity error, and F a framing error.
std::string as_read(LineFormat sent, LineFormat read, const std::string& spelling) {
  const Bytes data = bytes(spelling);
  line::Uart uart(sent, read);
  std::string text;
  for (std::size_t i = 0; i < data.size(); ++i) {
    for (const drivers::Character got : uart.pass({{data[i]}}, i + 1 < data.size())) {
      text += (text.empty() ? "" : " ") + to_hex(Bytes{got.value});
      if (got.damaged()) text += got.mark == drivers::Character::Mark::parity_error ? "P" : "F";
    }
  }
  return text;
}

constexpr LineFormat format_7e1{9600, 7, Parity::even, 1};
constexpr LineFormat format_7e2{9600, 7, Parity::even, 2};
constexpr LineFormat format_8e1{9600, 8, Parity::even, 1};
constexpr LineFormat format_8n1{9600, 8, Parity::absent, 1};

}  // namespace

TEST_CASE("A second stop bit never matters") {
  CHECK(as_read(format_7e2, format_7e1, "4C 30 2A") == "4C 30 2A");
  CHECK(as_read(format_7e1, format_7e2, "4C 30 2A") == "4C 30 2A");
}

TEST_CASE("The other parity gives a parity error, unless it is not checked") {
  CHECK(as_read(format_8e1, {9600, 8, Parity::odd, 1}, "41 43") == "41P 43P");
  CHECK(as_read(format_8e1, {9600, 8, Parity::unchecked, 1}, "41 43") == "41 43");
}

TEST_CASE("At 7E1, the eighth data bit is taken for parity, and the parity bit for the stop bit") {
  // 4CH has three ones: bit 7 is a wrong parity, and the parity bit a good stop bit.
  // 30H has two: its parity bit is 0, which is no stop bit.
  CHECK(as_read(format_8e1, format_7e1, "4C 30") == "4CP 30F");
}

TEST_CASE("A parity bit that is not expected becomes the eighth data bit") {
  CHECK(as_read(format_7e1, format_8n1, "4C 30") == "CC 30");
  // At 8E1 the stop bit is then taken for parity, and the next start bit for the stop bit.
  CHECK(as_read(format_7e1, format_8e1, "'30'") == "30P");
  CHECK(as_read(format_7e1, format_8e1, "30 7F") == "30F");
}

TEST_CASE("At another speed, one character becomes several or none") {
  // 55H at half speed is 00 11 00 11 00 | 11 00 11 00 11: the first stop bit falls on a 0.
  CHECK(as_read({4800, 8, Parity::absent, 1}, format_8n1, "'55'") == "66F E6");
  // The one start bit of FFH is over before the receiver looks at the middle of its own.
  CHECK(as_read(format_8n1, {1200, 8, Parity::absent, 1}, "FF").empty());
}

}  // namespace si2emu::test
