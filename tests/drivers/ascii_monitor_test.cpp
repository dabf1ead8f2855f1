#include "drivers/ascii/monitor.hpp"
#include "drivers/monitor.hpp"
#include "support/dialogue.hpp"
#include "support/support.hpp"

namespace si2emu::test {

TEST_CASE(
    "Where only a pause ends an ASCII telegram, the answer in a log without times ends it too") {
  struct Listener final : drivers::MonitorListener {
    void on_finding(const drivers::Rule& /*rule*/, std::string /*deed*/) override {}
    void on_telegram(const drivers::Telegram& telegram) override {
      seen += to_hex(telegram.data) + "|";
    }
    std::string seen;
  } listener;
  const auto monitor = drivers::ascii::monitor_for({.length_or_end = 0})(listener);
  monitor->sent(1, false, {});
  monitor->heard({2}, {});
  monitor->sent(3, false, {});
  monitor->finish({});
  CHECK(listener.seen == "01|02|03|");
}

TEST_CASE("A telegram may begin up to 200 ms after XOFF") {
  const auto after = [](const std::string& milliseconds) {
    return rules_of(drivers::ascii::monitor_for({.mode = 4, .length_or_end = control::cr}),
                    "< XOFF, +" + milliseconds + ", > 41 CR");
  };
  CHECK(after("200").empty());
  CHECK(after("201") == "xoff-ignored");
}

}  // namespace si2emu::test
