#include "emulator/step5/cpu.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/step5/listing.hpp"

namespace si2emu::step5 {
namespace {

constexpr plc::BlockId cyclic{plc::BlockType::ob, 1};
constexpr plc::BlockId timed{plc::BlockType::ob, 13};
constexpr plc::BlockId manual_start{plc::BlockType::ob, 21};
constexpr plc::BlockId power_on{plc::BlockType::ob, 22};
constexpr std::size_t statements_per_slice = 10ms / time_per_statement;

std::string_view flag_name(ProgramFault::Kind kind) {
  switch (kind) {
    case ProgramFault::substitution: return "SUF";
    case ProgramFault::transfer: return "TRAF";
    case ProgramFault::illegal: return "NNN";
    case ProgramFault::stop_statement: return "STS";
    case ProgramFault::nesting: return "STUEB";
    case ProgramFault::watchdog: break;
  }
  return "ZYK";
}

}  // namespace

Cpu::Cpu(plc::Plc& plc, Duration cycle, Language language)
    : plc_(plc), cycle_(cycle), language_(language) {
  plc.add_program(*this);
}

void Cpu::start(plc::Start kind, Time now) {
  signals_ = {};
  free_at_ = next_scan_ = last_interrupt_ = watchdog_started_ = now;
  interrupt_.abandon();
  scan_.begin(kind == plc::Start::manual ? manual_start : power_on);
  is_starting_ = scan_.is_busy();
}

Time Cpu::next_interrupt() const {
  if (!plc_.blocks().exists(timed) || is_starting_ || signals_.interrupts_disabled) return never;
  const Duration interval = plc_.memory().word(plc::sd::ob13_interval) * 10ms;
  return interval == 0s ? never : last_interrupt_ + interval;
}

Time Cpu::deadline() const {
  if (scan_.is_busy() || interrupt_.is_busy()) return free_at_;
  return std::max(free_at_,
                  std::min(plc_.blocks().exists(cyclic) ? next_scan_ : never, next_interrupt()));
}

Interpreter& Cpu::choose_work(Time now) {
  const bool was_idle = !scan_.is_busy() && !interrupt_.is_busy();
  if (was_idle) watchdog_started_ = now;
  if (!interrupt_.is_busy() && next_interrupt() <= now) {
    // Calls that were missed are not made up for, and the later ones keep their times.
    const Duration interval = next_interrupt() - last_interrupt_;
    last_interrupt_ = now - (now - last_interrupt_) % interval;
    interrupt_.begin(timed);
  }
  if (interrupt_.is_busy()) return interrupt_;
  if (was_idle) {
    next_scan_ = now - next_scan_ < cycle_ ? next_scan_ + cycle_ : now + cycle_;
    scan_.begin(cyclic);
  }
  return scan_;
}

void Cpu::advance(Time now) {
  timers_.advance(now);
  Interpreter& work = choose_work(now);
  try {
    if (work.is_busy()) check_watchdog(now);
    free_at_ = now + static_cast<int>(work.run(statements_per_slice)) * time_per_statement;
    if (signals_.watchdog_triggered) watchdog_started_ = now;
    signals_.watchdog_triggered = false;
    if (is_starting_ && !scan_.is_busy()) {
      is_starting_ = false;
      last_interrupt_ = now;
    }
    if (signals_.stop_after_scan && !scan_.is_busy()) {
      plc_.memory().set_word(plc::sd::stop_cause, ProgramFault::stop_statement);
      plc_.stop("the program has stopped the PLC with STP");
    }
  } catch (const ProgramFault& fault) {
    stop(work, fault);
  }
  plc_.memory_changed(now);
}

void Cpu::check_watchdog(Time now) {
  const Duration limit = plc_.memory().word(plc::sd::watchdog) * 10ms;
  if (!is_starting_ && limit != 0s && now - watchdog_started_ >= limit) {
    throw ProgramFault{ProgramFault::watchdog,
                       "the watchdog has run out after " + show_duration(limit)};
  }
}

void Cpu::stop(Interpreter& culprit, const ProgramFault& fault) {
  culprit.record_stop(fault.kind);
  const ByteView body = plc_.blocks().body(culprit.block());
  plc_.stop(fmt::format("{} at {:04X} ({}): {} ({})", culprit.block().name(), culprit.offset(),
                        list_statement(culprit.block(), body, culprit.offset(), language_),
                        fault.cause, flag_name(fault.kind)));
}

}  // namespace si2emu::step5
