#include "drivers/modbus/monitor.hpp"
#include "support/dialogue.hpp"
#include "support/support.hpp"

// The CRCs are from pymodbus.
namespace si2emu::test {
namespace {

std::string of_master(const std::string& dialogue) {
  return rules_of(drivers::modbus::monitor_for({}, drivers::Side::pc), dialogue);
}

std::string of_slave(const std::string& dialogue) {
  return rules_of(drivers::modbus::monitor_for({}, drivers::Side::plc), dialogue);
}

const std::string read_one_word = "01 03 00 00 00 01 84 0A";
const std::string one_word = "01 03 02 00 00 B8 44";

}  // namespace

TEST_CASE("A Modbus request must fit its function, and only a write may go to all") {
  CHECK(of_master("> " + read_one_word).empty());
  CHECK(of_master("> 00 06 00 00 00 01 49 DB").empty());
  CHECK(of_master("> 01 03 00 00 00 01 00 0A 63") == "bad-request");
  CHECK(of_master("> 00 03 00 00 00 01 85 DB") == "bad-request");
}

// At 9600 baud, three and a half characters take 4.01 ms.
TEST_CASE("Two halves of a sound Modbus frame are a gap, and not two bad frames") {
  CHECK(of_master("> 01 03 00 00, +4, > 00 01 84 0A").empty());
  CHECK(of_master("> 01 03 00 00, +5, > 00 01 84 0A") == "gap");
  CHECK(of_master("> 01 03 00 00, +499, > 00 01, +2, > 84 0A") == "gap");
  CHECK(of_master("> 01 03 00 00, +600, > " + read_one_word) == "wrong-checksum");
}

TEST_CASE("A Modbus slave must answer within the master's wait") {
  const auto after = [](const std::string& milliseconds) {
    return of_slave("< " + read_one_word + ", +" + milliseconds + ", > " + one_word);
  };
  CHECK(after("700").empty());
  CHECK(after("701") == "near-limit");
  CHECK(after("1000") == "near-limit");
  CHECK(after("1001") == "late-answer");
}

TEST_CASE("A Modbus slave must answer just what was asked") {
  CHECK(of_slave("< " + read_one_word + ", +10, > 01 03 02 00 00 00 44 72") == "bad-answer");
  CHECK(of_slave("< 00 06 00 00 00 01 49 DB, +10, > 01 06 00 00 00 01 48 0A") == "unasked-answer");
  CHECK(of_slave("< 01 03 00 00 00 01 84 0B, +10, > " + one_word) == "unasked-answer");
  CHECK(of_slave("< 01 03 00 00 00 01 84 0B, +10, ?, > " + one_word).empty());
}

}  // namespace si2emu::test
