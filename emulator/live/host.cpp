#include "emulator/live/host.hpp"

#include <cstdlib>
#include <thread>

namespace si2emu::live {
namespace {

constexpr Duration shortest_aftermath = 500ms;
constexpr Duration long_stall = 200ms;

}  // namespace

void HostWatch::watch(line::Line& line) {
  stalls_[&line] = {};
  line.probe().admits = [this, &line](const line::Finding& finding) {
    if (!may_explain(line, finding)) return true;
    if (!record_.doubted) record_.doubted = finding;
    return false;
  };
}

void HostWatch::note_stall(line::Line& line, Duration length) {
  const drivers::Monitor* monitor = line.probe().monitor();
  if (monitor == nullptr || (length <= long_stall && monitor->is_idle())) return;
  record_.has_stalled = true;
  Stalls& stalls = stalls_[&line];
  stalls.last = line.cable().clock;
  if (length > long_stall) stalls.last_long = stalls.last;
}

// A long stall can run the far end's timers out, and its repeats then go on for a while.
bool HostWatch::may_explain(line::Line& line, const line::Finding& finding) {
  const auto is_within = [&finding](Time stall, Duration aftermath) {
    return stall != never && finding.time - stall <= aftermath;
  };
  const Stalls& stalls = stalls_[&line];
  const drivers::Rule& rule = *finding.rule;
  if (rule.depends_on_time && is_within(stalls.last_long, line.probe().monitor()->patience() / 3))
    return true;
  return is_within(rule.is_long_silence ? stalls.last_long : stalls.last, shortest_aftermath);
}

// Other programs can keep APP from running, even if we are woken in time.
HostRecord HostWatch::record() const {
  HostRecord record = record_;
  double load = 0;
  record.was_busy = getloadavg(&load, 1) == 1 && load > std::thread::hardware_concurrency();
  return record;
}

}  // namespace si2emu::live
