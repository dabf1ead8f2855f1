#include "emulator/live/live_bench.hpp"

namespace si2emu::bench {
namespace {

// A late wake-up is made up for, so that pacing does not drift. But after a long stall that would
// run whole timeouts before the client has seen a byte, so beyond this the bench's clock slips.
constexpr Duration max_catch_up = 50ms;

}  // namespace

LiveBench::LiveBench(ports::EventLoop& loop, const Setup& setup, line::Trace& trace,
                     const ports::PortSpec& port, const ports::PortSpec& si1)
    : setup_(setup), trace_(trace), timer_(loop, [this] { act(); }) {
  const PortBridge::Act on_change = [this](const auto& change) { act(change); };
  bridges_.emplace_back(loop, port, on_change);
  if (setup.has_si1) bridges_.emplace_back(loop, si1, on_change);
  build({});
  act();
}

void LiveBench::build(Time now) {
  bench_.emplace(setup_, trace_, now);
  bridge().attach(bench_->far_end());
  if (setup_.has_si1) si1_bridge()->attach(bench_->far_end(LineId::si1));
}

void LiveBench::flush() {
  for (PortBridge& each : bridges_) each.flush();
}

Time LiveBench::present() {
  const Time wall{ports::WallClock::now() - epoch_};
  const Time due = std::max(bench_->deadline(), bench_->now());
  if (wall - due <= max_catch_up) return wall;
  epoch_ += wall - due;
  return due;
}

void LiveBench::act(const std::function<void()>& change) {
  if (detached_) return change ? change() : void();
  bench_->run_until(present());
  if (change) {
    flush();
    change();
    bench_->run_until(bench_->now());
  }
  flush();
  // Waking too early does no harm, and is cheaper than moving the timer for every character.
  const Time due = bench_->deadline();
  if (due != never && epoch_ + due.time_since_epoch() < timer_.expiry()) {
    timer_.expire_at(epoch_ + due.time_since_epoch());
  }
  if (on_moved) on_moved();
}

void LiveBench::start(Script& script) {
  script.yields = true;
  scripts_.push_back(&script);
  act([&] { bench_->add(script); });
}

void LiveBench::remove(Script& script) {
  std::erase(scripts_, &script);
  bench_->remove(script);
}

void LiveBench::reset(const std::function<void()>& on_built) {
  act([&] {
    for (Script* script : scripts_) script->abort("the PLC was reset");
    trace_.note(bench_->now(), "SI2", "reset to the state at start");
    build(bench_->now());
    on_built();
  });
}

void LiveBench::detach() {
  for (PortBridge& each : bridges_) each.port().drain();
  act();
  timer_.cancel();
  detached_ = true;
}

}  // namespace si2emu::bench
