#include "emulator/live/conformance.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/embedded.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/scenario/variables.hpp"

namespace si2emu {
std::span<const EmbeddedFile> conformance_cases();
}

namespace si2emu::live {
namespace {

using scenario::set_variable;

// The PLC is more patient than the procedure asks, so that a loaded machine fails no driver.
std::string db1_for(const DriverUnderTest& driver) {
  const auto in_tens = [&](int times) { return (times * driver.ack_timeout / 10ms + 1) * 10; };
  return fmt::format(
      "DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD {} PRI {} DT {} TIO "
      "{} BWT {} TTE 20 ; END",
      driver.with_bcc ? 2 : 1, driver.high_priority ? "LOW" : "HIGH", in_tens(1), in_tens(2),
      in_tens(3));
}

std::string reason_to_skip(const Node& needs, const DriverUnderTest& driver) {
  for (const Node& need : needs.as_items()) {
    if (need.is("app-sends") && !driver.sends) return "APP does not send";
    if (need.is("app-receives") && !driver.receives) return "APP does not receive";
    if (need.is("bcc") && !driver.with_bcc) return "plain 3964 has no BCC";
    if (need.is("256-bytes") && driver.max_length < 256) return "APP takes no 256 bytes";
  }
  return "";
}

// The cases are written for an APP that echoes. One that only sends has telegrams of its own.
void fit_to_one_direction(Node& steps, const DriverUnderTest& driver) {
  std::erase_if(steps.items, [&](const Node& step) {
    if (step.find("plc.receive") != nullptr) return !driver.sends;
    return !driver.receives &&
           (step.find("plc.send") != nullptr || step.find("plc.sent") != nullptr);
  });
  for (Node& step : steps.items) {
    if (Node* body = step.find("steps")) fit_to_one_direction(*body, driver);
    Node* expected = step.find("plc.receive");
    if (expected != nullptr && !driver.receives && !expected->is("none"))
      *expected = Node::scalar("any");
  }
}

std::string fit(Node& document, const DriverUnderTest& driver) {
  document.set("plc", Node::map({{"db1", Node::scalar(db1_for(driver))}}));
  set_variable(document, "zvz", spell_duration(driver.char_timeout));
  set_variable(document, "qvz", spell_duration(driver.ack_timeout));
  set_variable(document, "tries", std::to_string(driver.tries));
  set_variable(document, "longest", std::to_string(driver.max_length));
  // With high priority APP goes on to its block, whose first byte this is.
  if (driver.high_priority) set_variable(document, "answer", "43");
  fit_to_one_direction(*document.find("steps"), driver);
  return reason_to_skip(*document.find("needs"), driver);
}

}  // namespace

scenario::Suite conformance_suite(const DriverUnderTest& driver) {
  scenario::Suite suite{.load = {.has_app = true}, .jobs = conformance_cases().size()};
  for (const EmbeddedFile& file : conformance_cases()) {
    suite.files.push_back(
        {std::string(file.name), true, make_source(std::string(file.name), file.content)});
  }
  suite.adapt = [driver](Node& document) { return fit(document, driver); };
  return suite;
}

AppOptions conformance_options(const DriverUnderTest& driver) {
  // With the standard times that is 20 s, from when APP has opened the port.
  const Duration limit = std::max<Duration>(20s, (driver.tries + 4) * driver.ack_timeout);
  return {.step_limit = limit, .stop_app = true, .strict = driver.receives};
}

}  // namespace si2emu::live
