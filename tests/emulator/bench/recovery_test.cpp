// Whatever faults, cable steps and restarts there have been, the line must recover by itself.

#include <fmt/core.h>

#include "emulator/scenario/scenario.hpp"
#include "emulator/scenario/yaml.hpp"
#include "emulator/steps/script.hpp"
#include "support/property.hpp"
#include "support/support.hpp"

namespace si2emu::test {
namespace {

// A step that fails, such as a fault that this driver cannot make, is passed over.
class Playground {
 public:
  explicit Playground(const std::string& yaml)
      : scenario_(scenario::load_scenario(make_source("setup", yaml), {})) {}

  bool play(const std::string& step) {
    const auto steps =
        parse_steps(scenario::parse_yaml(make_source("step", "[" + step + "]")), scenario_.scope());
    steps::Script script(steps);
    bench_.run(script);
    return !script.failure();
  }

 private:
  scenario::Scenario scenario_;
  line::Trace trace_;
  bench::Bench bench_{scenario_.setup, trace_};
};

std::string pick(const std::vector<std::string>& choices) { return *rc::gen::elementOf(choices); }

std::string random_fault() {
  const std::string length = pick({"1ms", "300ms", "5s"});
  return fmt::format(
      "fault: {{kind: {}, from: {}, after: {}, count: {}}}",
      pick({"drop", "corrupt", "insert", "parity-error", "noise", "wrong-bcc", "nak-stx",
            "silent-stx", "nak-block", "silent-block", "cut-block", "conflict", "conflict",
            "delay, for: " + length, "break, for: " + length, "unplug, for: " + length}),
      pick({"plc", "pc", "both"}), pick({"0", "0", "1", "4"}), pick({"1", "3", "all"}));
}

std::string random_step() {
  const std::string wait = "wait: " + pick({"1ms", "20ms", "150ms", "1s", "7s"});
  return pick({random_fault(), random_fault(), wait, wait, "fault: clear", "cable: unplug",
               "cable: plug", "switch: stop", "switch: run", "switch: power-cycle",
               "{plc.send: 41 42 0D, within: 0s}", "{plc.send: 41 42 0D, within: 0s}",
               "pc.send: 43 0D", "pc.send: 43 0D", "{plc.receive: any, code: any, within: 0s}"});
}

void require_recovery(const std::string& driver) {
  Playground bench(
      fmt::format("{{timing: {}, partner: pc, plc: {{db1: 'DB1 {} SF DB3DW0 EF DB4DW0 KBS MB100 "
                  "KBE MB101 ; END'}}}}",
                  pick({"real", "fast"}), driver));
  for (const std::string& step :
       *rc::gen::container<std::vector<std::string>>(rc::gen::exec(random_step))) {
    bench.play(step);
  }
  for (const char* step : {"fault: clear", "cable: plug", "switch: run", "wait: 1min"})
    RC_ASSERT(bench.play(step));
  // What is still queued comes out first.
  while (bench.play("{plc.receive: any, code: any, within: 10s}") ||
         bench.play("{pc.receive: any, within: 0s}")) {
  }
  for (const char* step : {"plc.send: 58 0D", "plc.sent: ok", "pc.receive: 58 0D", "pc.send: 59 0D",
                           "plc.receive: 59 0D", "pc.sent: ok"}) {
    RC_LOG() << step << '\n';
    RC_ASSERT(bench.play(step));
  }
}

}  // namespace

// The ASCII modes with XOFF are left out: there a lost XON holds a real PLC too.
TEST_CASE("Once all trouble is cleared, a telegram gets through both ways") {
  for (const std::string driver : {"RKT: PAR DB2DW0 MOD 2", "RKT: PAR DB2DW0 MOD 1 PRI LOW",
                                   "ASC: PAR DB2DW0 MOD 2", "SL1: SLN 0", "SL1: SLN 1"}) {
    INFO(driver);
    CHECK(try_property([&] { require_recovery(driver); }, 100) == "holds");
  }
}

}  // namespace si2emu::test
