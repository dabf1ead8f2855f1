#include "emulator/stress/conformance.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/embedded.hpp"
#include "drivers/p3964/monitor.hpp"
#include "emulator/notation/byte_string.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/scenario/variables.hpp"
#include "emulator/scenario/yaml.hpp"

namespace si2emu {
std::span<const EmbeddedFile> conformance_cases();
}

namespace si2emu::stress {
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

Node shifted(const Node& bytes, int by) {
  Bytes data = parse_bytes(bytes);
  for (Byte& value : data) value = static_cast<Byte>(value + by);
  return spell_bytes(data);
}

// With `both_ways`, all is done once more so that it is APP that must send the difficult bytes.
void expect_increments(Node& steps, bool both_ways) {
  std::vector<Node> again = both_ways ? steps.items : std::vector<Node>{};
  for (Node& step : steps.items) {
    if (Node* body = step.find("steps")) expect_increments(*body, false);
    Node* expected = step.find("plc.receive");
    if (expected != nullptr && !expected->is("none")) *expected = shifted(*expected, 1);
  }
  for (Node& step : again) {
    if (Node* sent = step.find("plc.send")) *sent = shifted(*sent, -1);
    steps.items.push_back(std::move(step));
  }
}

// However patient our PLC is, APP is measured against one with the presets.
drivers::p3964::MonitorSettings limits_for(const DriverUnderTest& driver) {
  return {.plc = {.with_bcc = driver.with_bcc,
                  .high_priority = !driver.high_priority,
                  .connect_tries = driver.tries,
                  .send_tries = driver.tries},
          .own_ack_timeout = driver.ack_timeout};
}

// Each case says in its variable `subject` what it is about, where that matters here.
bool has_subject(const Node& document, std::string_view subject) {
  const Node* stated = document.find("vars")->find("subject");
  return stated != nullptr && stated->is(subject);
}

std::string fit(Node& document, const DriverUnderTest& driver) {
  document.set("plc", Node::map({{"db1", Node::scalar(db1_for(driver))}}));
  set_variable(document, "zvz", spell_duration(driver.char_timeout));
  set_variable(document, "qvz", spell_duration(driver.ack_timeout));
  set_variable(document, "tries", std::to_string(driver.tries));
  set_variable(document, "longest", std::to_string(driver.max_length));
  // With high priority APP goes on to its block, whose first byte this is.
  if (driver.high_priority) set_variable(document, "answer", "43");
  if (driver.increments && driver.sends && driver.receives) {
    const bool is_about_payload = has_subject(document, "payload");
    scenario::expand_variables(document);
    expect_increments(*document.find("steps"), is_about_payload);
  }
  fit_to_one_direction(*document.find("steps"), driver);
  return reason_to_skip(*document.find("needs"), driver);
}

}  // namespace

scenario::Suite conformance_suite(const DriverUnderTest& driver) {
  scenario::Suite suite{.jobs_with_app = conformance_cases().size()};
  for (const EmbeddedFile& file : conformance_cases()) {
    const std::string name(file.name);
    suite.files.push_back(
        {name, true, make_source(name, file.content), name.substr(0, name.rfind('.'))});
  }
  suite.adapt = [driver](Node& document) { return fit(document, driver); };
  suite.adapt_setup = [driver](bench::Setup& setup) {
    setup.lines[bench::main_line].monitor = drivers::p3964::monitor_for(limits_for(driver));
    setup.takes_clients_format = true;
  };
  return suite;
}

bool may_fail_mildly(const scenario::Result& result) {
  const auto file = std::ranges::find(conformance_cases(), result.path, &EmbeddedFile::name);
  return has_subject(scenario::parse_yaml(make_source(result.path, file->content)), "manners");
}

std::vector<std::string> conformance_notes(const DriverUnderTest& driver) {
  const drivers::p3964::Settings limits = limits_for(driver).plc;
  std::vector<std::string> notes{
      fmt::format("APP's times were measured against the presets: ZVZ {}, QVZ {} and BWZ {}",
                  show_duration(limits.char_timeout), show_duration(limits.ack_timeout),
                  show_duration(limits.block_wait))};
  if (!driver.increments) {
    notes.emplace_back(
        "it was not proved that APP doubles and undoubles DLE; an APP that adds 1 to each byte can "
        "prove that with --reply increment");
  }
  return notes;
}

live::AppOptions conformance_options(const DriverUnderTest& driver) {
  // With the standard times that is 20 s, from when APP has opened the port.
  const Duration limit = std::max<Duration>(20s, (driver.tries + 4) * driver.ack_timeout);
  return {.step_limit = limit,
          .stop_app = true,
          .minds_leftovers = driver.receives,
          .strictness = {.error_findings = true},
          .waits_for_repetitions = true};
}

}  // namespace si2emu::stress
