#include "drivers/as511/monitor.hpp"
#include "drivers/monitor.hpp"
#include "support/dialogue.hpp"
#include "support/support.hpp"

namespace si2emu::test {

// The job reads MB0 to MB16, so its last parameter byte is 10H.
TEST_CASE("An AS511 client must double a DLE that is the last byte of its parameters") {
  const std::string read = "> STX, < DLE ACK, > 04, < STX, > DLE ACK, < 16 DLE ETX, > DLE ACK, ";
  const auto rules = [&](const std::string& rest) {
    return rules_of(drivers::as511::make_monitor, read + rest);
  };
  CHECK(rules("> 62 00 62 DLE DLE DLE EOT, < DLE ACK, x").empty());
  CHECK(rules("> 62 00 62 DLE DLE EOT, +1000, x") == "dle-not-doubled");
  CHECK(rules("> 62 00 62 DLE DLE EOT, +1000, > STX") == "dle-not-doubled");
  CHECK(rules("> 62 00, +1000, > STX").empty());
}

}  // namespace si2emu::test
