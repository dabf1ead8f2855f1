// Mailboxes, bits and the controller's commands are pinned by the files in scenarios/l1.

#include <algorithm>

#include <fmt/core.h>

#include "drivers/l1/frame.hpp"
#include "emulator/devices/partner/partner.hpp"
#include "emulator/scenario/scenario.hpp"
#include "emulator/steps/script.hpp"
#include "support/property.hpp"
#include "support/support.hpp"

using namespace si2emu;
using namespace si2emu::drivers::l1;
using plc::Slot;
using test::bytes;

namespace {

std::string db1_of(int station) {
  return fmt::format("db1: 'DB1 SL1: SLN {} SF DB2DW0 EF DB3DW0 KBS MB100 KBE MB101 ; END'",
                     station);
}

std::string bus_of(int slaves, const std::string& more = "") {
  std::string yaml = "partner: l1-controller\nplcs:\n";
  for (int slave = 1; slave <= slaves; ++slave)
    yaml += fmt::format("  s{}: {{{}{}}}\n", slave, db1_of(slave), more);
  return yaml;
}

struct Rig {
  explicit Rig(const std::string& yaml)
      : loaded(scenario::load_scenario(make_source("rig", yaml), {})) {}

  scenario::Scenario loaded;
  line::Trace trace;
  bench::Bench bench{loaded.setup, trace};

  void run_until(const std::function<bool()>& done) {
    const Time limit = bench.now() + 10min;
    while (!done() && bench.now() < limit) bench.run_until(bench.deadline());
    RC_ASSERT(done());
  }
};

// Shows that a property has met both outcomes.
struct Tally {
  std::size_t confirmed = 0;
  std::size_t failed = 0;
};

// Sends numbered messages over a bad line. Each must arrive once and in order, or be reported.
void check_exactly_once(Tally& tally, Rig& rig, line::Line& line,
                        const std::function<bool(Byte)>& send,
                        const std::function<std::optional<Byte>()>& take) {
  for (const auto kind :
       {line::LineFault::drop, line::LineFault::corrupt, line::LineFault::noise}) {
    line.cable().faults.arm({.kind = kind, .count = {}, .rate = *rc::gen::inRange(0, 20) / 1000.0});
  }
  line.cable().faults.arm(
      {.kind = line::LineFault::unplug, .count = 2, .rate = 0.002, .duration = 1500ms});
  Bytes confirmed;
  Bytes arrived;
  for (Byte number = 0; number < 40; ++number) {
    if (send(number)) confirmed.push_back(number);
    rig.bench.run_until(rig.bench.now() + *rc::gen::inRange(0, 300) * 1ms);
    while (const std::optional<Byte> got = take()) arrived.push_back(*got);
  }
  RC_ASSERT(std::ranges::adjacent_find(arrived, std::greater_equal()) == arrived.end());
  RC_ASSERT(std::ranges::includes(arrived, confirmed));
  tally.confirmed += confirmed.size();
  tally.failed += 40 - confirmed.size();
}

bool send_from(Rig& rig, unit::Unit& unit, Byte number, std::optional<Byte> to = {}) {
  const plc::Si2& si2 = unit.plc().si2();
  unit.mailboxes().send({{number, 0x7E}, to}, rig.bench.now());
  rig.run_until([&] { return !si2.raised(Slot::kbs); });
  return si2.bytes(Slot::kbs)[0] == 0;
}

std::optional<Byte> take_from(Rig& rig, unit::Unit& unit) {
  std::optional<Byte> number;
  if (!unit.mailboxes().deliveries().empty())
    number = unit.mailboxes().take_oldest().message.data.at(0);
  unit.mailboxes().allow_receiving(rig.bench.now());
  return number;
}

std::string seed() { return fmt::format("seed: {}\n", *rc::gen::arbitrary<std::uint32_t>()); }

}  // namespace

TEST_CASE("Start, escape and STX never appear inside a frame") {
  const Bytes wire = encode({.slave = 2, .message = drivers::Message{{0x7E, 0x7D}, 0}});
  CHECK(to_bytes(ByteView(wire).first(11)) == bytes("7E 7D 22 00 7D 22 00 7D 5E 7D 5D"));
}

TEST_CASE("The reader finds the next frame after noise and after half a frame") {
  FrameReader reader;
  Bytes stream = bytes("55 7D 7E 01 20 40 00 7D");
  append(stream, encode({.kind = Frame::Kind::answer, .slave = 30}));
  int frames = 0;
  for (const Byte value : stream)
    frames += reader.add({value}) == FrameReader::Result::complete ? 1 : 0;
  CHECK(frames == 1);
  CHECK(reader.frame().slave == 30);
}

TEST_CASE("Over a bad line, a PLC's messages arrive exactly once or are reported") {
  Tally tally;
  CHECK(test::try_property([&] {
          Rig rig(seed() + "partner: pc\nplc:\n  " + db1_of(*rc::gen::element(0, 1)));
          auto& inbox = devices::partner::Partner::of(rig.bench).inbox();
          check_exactly_once(
              tally, rig, rig.bench.far_end().line(),
              [&](Byte number) { return send_from(rig, rig.bench.units()[0], number); },
              [&]() -> std::optional<Byte> {
                if (inbox.empty()) return std::nullopt;
                const Byte number = inbox.front().message.data.at(0);
                inbox.pop_front();
                return number;
              });
        }) == "holds");
  CHECK(tally.confirmed > 1000);
  CHECK(tally.failed > 1000);
}

TEST_CASE("Over a bad bus, messages between slaves arrive exactly once or are reported") {
  Tally tally;
  CHECK(test::try_property([&] {
          Rig rig(seed() + bus_of(2));
          unit::Unit& receiver = rig.bench.units()[1];
          take_from(rig, receiver);
          // The receiver looks only now and then, so messages also have to wait for it.
          Bytes taken;
          check_exactly_once(
              tally, rig, rig.bench.line(*rig.loaded.setup.find_line("l1")),
              [&](Byte number) {
                unit::Unit& sender = rig.bench.units()[0];
                sender.mailboxes().send({{number}, 2}, rig.bench.now());
                const Time limit = rig.bench.now() + 150s;
                while (rig.bench.now() < limit && sender.plc().si2().raised(Slot::kbs)) {
                  rig.bench.run_until(rig.bench.now() + 150ms);
                  if (const auto got = take_from(rig, receiver)) taken.insert(taken.begin(), *got);
                }
                RC_ASSERT(!sender.plc().si2().raised(Slot::kbs));
                return sender.plc().si2().bytes(Slot::kbs)[0] == 0;
              },
              [&]() -> std::optional<Byte> {
                if (taken.empty()) return take_from(rig, receiver);
                const Byte number = taken.back();
                taken.pop_back();
                return number;
              });
        }) == "holds");
  CHECK(tally.confirmed > 1000);
  CHECK(tally.failed > 1000);
}

TEST_CASE("15 slaves with 64 bytes each way have the cycle of appendix E") {
  std::string yaml = bus_of(15, ", echo: true") + "steps:\n- repeat: 5\n  steps:\n";
  for (int slave = 1; slave <= 15; ++slave) {
    yaml += fmt::format("  - wire.send: [STX, {{text: 'D!{:02}64'}}, 00, {{counting: 64}}, ETX]\n",
                        slave);
  }
  Rig rig(yaml + "- wait: 15s");
  std::vector<Time> polls;
  rig.trace.listen([&](const line::Event& event) {
    if (event.text.starts_with("poll of slave 15, 64 bytes")) polls.push_back(event.start);
  });
  steps::Script script(rig.loaded.steps);
  rig.bench.run(script);
  REQUIRE(polls.size() == 5);
  CHECK(show_duration(polls[3] - polls[2]) == "3.756 s");
}

TEST_CASE("A bus is refused unless each PLC is a slave with a number of its own") {
  CHECK_CONTAINS(test::run(bus_of(1) + "  twin: {" + db1_of(1) + "}"),
                 "two PLCs have the slave number 1");
  CHECK_CONTAINS(test::run(bus_of(1) + "  boss: {" + db1_of(0) + "}"), "can only be a slave");
  CHECK_CONTAINS(test::run(bus_of(1) + "  blank: {}"), "must have SINEC L1 on SI2");
  CHECK_CONTAINS(test::run(bus_of(2) + "steps:\n- check: {MB0: 0}"), "this step must name one");
  CHECK(test::run(bus_of(30) +
                  "steps:\n- {plc: s30, plc.send: '41'}\n- {plc: s30, plc.sent: ok}") == "PASS");
}
