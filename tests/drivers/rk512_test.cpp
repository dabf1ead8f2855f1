#include "drivers/p3964/monitor.hpp"
#include "drivers/rk512/monitor.hpp"
#include "drivers/rk512/telegram.hpp"
#include "support/dialogue.hpp"
#include "support/support.hpp"

namespace si2emu::test {

namespace rk512 = drivers::rk512;

// Plain 3964 carries it here. The PLC fetches one word from DB5.
TEST_CASE("The reaction to a FETCH must have as much data as was asked for") {
  const auto rules = [](const std::string& between, const std::string& reaction) {
    return rules_of(rk512::monitor_for(drivers::p3964::monitor_for({{.with_bcc = false}}), {5s}),
                    "< STX, > DLE, < 00 00 45 44 05 01 00 01 FF FF DLE ETX, > DLE, " + between +
                        "> STX, < DLE, > " + reaction + " DLE ETX, < DLE");
  };
  CHECK(rules("", "00 00 00 00 12 34").empty());
  CHECK(rules("", "00 00 00 00 12 34 56 78") == "bad-reaction");
  CHECK(rules("?, ", "00 00 00 00 12 34 56 78").empty());
}

TEST_CASE("Reacting to reactions without end is an error, even after a disturbance") {
  const auto rules = [](int rounds, const std::string& from_plc) {
    std::string dialogue = "?";
    for (int round = 0; round < rounds; ++round) {
      dialogue += ", < STX, > DLE, < " + from_plc + " DLE ETX, > DLE";
      dialogue += ", > STX, < DLE, > 00 00 00 0A DLE ETX, < DLE";
    }
    return rules_of(rk512::monitor_for(drivers::p3964::monitor_for({{.with_bcc = false}}), {5s}),
                    dialogue);
  };
  CHECK(rules(3, "00 00 00 34").empty());
  CHECK(rules(4, "00 00 00 34") == "bad-reaction");
  CHECK(rules(9, "00 00 45 44 05 01 00 01 FF FF").empty());
}

TEST_CASE("The wait for an RK512 reaction grows below 1200 baud") {
  CHECK(rk512::reaction_time(1200) == 5s);
  CHECK(rk512::reaction_time(600) == 7s);
  CHECK(rk512::reaction_time(300) == 10s);
  CHECK(rk512::reaction_time(150) == 15s);
  CHECK(rk512::reaction_time(110) == 20s);
}

TEST_CASE("The errors that only a CP gives have words too") {
  CHECK(describe(rk512::Error{0x12}) == "12H (this kind of job is not allowed)");
  CHECK(describe(rk512::Error{0x2A}) == "2AH (the CP is in STOP, or has not been started)");
}

}  // namespace si2emu::test
