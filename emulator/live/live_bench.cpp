#include "emulator/live/live_bench.hpp"

#include <algorithm>

namespace si2emu::live {
namespace {

// A late wake-up is made up for, so that pacing does not drift. But after a long stall that would
// run whole timeouts before the client has seen a byte, so beyond this the bench's clock slips.
constexpr Duration max_catch_up = 50ms;
constexpr Duration longest_sleep = 50ms;

}  // namespace

LiveBench::LiveBench(ports::EventLoop& loop, const bench::Setup& setup, line::Trace& trace)
    : setup_(setup), trace_(trace), timer_(loop, [this] { act(); }) {
  for (std::size_t line = 0; line < setup.lines.size(); ++line) {
    const std::optional<PortSpec>& port = setup.lines[line].port;
    if (port)
      bridges_.emplace_back(loop, *port, setup, line, [this](const auto& change) { act(change); });
  }
  build({});
  act();
}

PortBridge* LiveBench::bridge_of(std::string_view line_key) {
  for (PortBridge& bridge : bridges_) {
    if (setup_.lines[bridge.line_index()].key == line_key) return &bridge;
  }
  return nullptr;
}

void LiveBench::build(Time now) {
  bench_.emplace(setup_, trace_, now);
  for (line::Line& line : bench_->lines()) host_.watch(line);
  for (PortBridge& bridge : bridges_) bridge.attach(bench_->far_end(bridge.line_index()));
}

void LiveBench::flush() {
  for (PortBridge& each : bridges_) each.flush();
}

// A host that stalls while we sleep would go unnoticed, and its time would be blamed on the client.
Time LiveBench::next_wake_up() {
  const Time due = bench_->deadline();
  const bool has_client = std::ranges::any_of(bridges_, [this](const PortBridge& bridge) {
    return bench_->far_end(bridge.line_index()).has_client();
  });
  return due != never && has_client ? std::min(due, bench_->now() + longest_sleep) : due;
}

Time LiveBench::present() {
  const Time wall{ports::WallClock::now() - epoch_};
  const Time due = std::max(next_wake_up(), bench_->now());
  if (wall - due <= max_catch_up) return wall;
  epoch_ += wall - due;
  for (const PortBridge& bridge : bridges_) {
    if (bench_->far_end(bridge.line_index()).has_client())
      host_.note_stall(bench_->line(bridge.line_index()), wall - due);
  }
  return due;
}

void LiveBench::act(const std::function<void()>& change) {
  if (detached_) {
    if (change) change();
    return;
  }
  bench_->run_until(present());
  if (change) {
    flush();
    change();
    bench_->run_until(bench_->now());
  }
  flush();
  // Waking too early does no harm, and is cheaper than moving the timer for every character.
  const Time due = next_wake_up();
  if (due != never && epoch_ + due.time_since_epoch() < timer_.expiry()) {
    timer_.expire_at(epoch_ + due.time_since_epoch());
  }
  if (on_moved) on_moved();
}

void LiveBench::start(steps::Script& script) {
  script.yields = true;
  scripts_.push_back(&script);
  act([&] { bench_->add(script); });
}

void LiveBench::remove(steps::Script& script) {
  std::erase(scripts_, &script);
  bench_->remove(script);
}

void LiveBench::reset(const std::function<void()>& on_built) {
  act([&] {
    for (steps::Script* script : scripts_) script->abort("the emulator was reset");
    bench_->note("reset to the state at start");
    build(bench_->now());
    on_built();
  });
}

void LiveBench::detach() {
  for (PortBridge& each : bridges_) each.see_client_off();
  act();
  timer_.cancel();
  detached_ = true;
}

}  // namespace si2emu::live
