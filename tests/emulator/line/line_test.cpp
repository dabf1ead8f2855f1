#include "emulator/line/line.hpp"

#include "support/support.hpp"

using namespace si2emu;
using namespace si2emu::line;

namespace {

struct Fixture {
  Time now{};
  Trace trace;
  Line line{{"SI2", "PLC", "PC"}, now, trace, std::nullopt, 1};

  void run() {
    while (line.deadline() != never) line.advance(now = line.deadline());
  }
};

}  // namespace

TEST_CASE_METHOD(Fixture, "1024 characters of 10 bits take 8.533 s at 1200 baud") {
  line.near_end().set_format({1200, 8, drivers::Parity::absent, 1});
  line.near_end().transmit(Bytes(1024), "block", Level::normal);
  run();
  CHECK(show_duration(trace.events().back().start.time_since_epoch()) == "8.333 ms");
  CHECK(to_seconds(trace.events().back().time) > 8.5333);
  CHECK(to_seconds(trace.events().back().time) < 8.5334);
}

TEST_CASE_METHOD(Fixture, "The character in flight cannot be taken back") {
  line.near_end().transmit(test::bytes("01 02 03"), "block", Level::normal);
  CHECK(line.near_end().withdraw() == 2);
  run();
  CHECK(format_event(trace.events().back()) == "       1.146 ms  PLC -> PC  01  block, broken off");
}

TEST_CASE_METHOD(Fixture, "The trace forgets old events, and splits an endless burst") {
  for (int i = 0; i < 5000; ++i) line.cable().note("note", Level::normal);
  line.far_end().transmit(Bytes(5000), "", Level::normal);
  run();
  CHECK(trace.events().size() == Trace::max_events);
  CHECK(trace.events().back().number == 5003);
  CHECK(trace.events().back().bytes.size() == 5000 - 2 * 2100);
}

TEST_CASE("A fault for one transmission leaves the same byte alone within another") {
  Faults faults(1);
  faults.arm({.kind = LineFault::drop, .only_in = {control::xon}});
  CHECK(!faults.offer(LineFault::drop, Direction::from_near, Bytes{0x41, control::xon}));
  CHECK(faults.offer(LineFault::drop, Direction::from_near, Bytes{control::xon}));
}
