#include "emulator/step5/cpu.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/step5/listing.hpp"

namespace si2emu::step5 {
namespace {

constexpr plc::BlockId cyclic{plc::BlockType::ob, 1};
constexpr plc::BlockId alarm{plc::BlockType::ob, 3};
constexpr plc::BlockId battery_failure{plc::BlockType::ob, 34};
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
  free_at_ = next_scan_ = last_timed_call_ = watchdog_started_ = now;
  timed_.abandon();
  alarm_.abandon();
  owes_cyclic_block_ = false;
  scan_.begin(kind == plc::Start::manual ? manual_start : power_on);
  is_starting_ = scan_.is_busy();
}

bool Cpu::has_cycles() const { return is_starting_ || plc_.blocks().exists(cyclic); }

Time Cpu::next_timed_call() const {
  if (!plc_.blocks().exists(timed) || !takes_interrupts()) return never;
  const Duration interval = plc_.memory().word(plc::sd::ob13_interval) * 10ms;
  return interval == 0s ? never : last_timed_call_ + interval;
}

Time Cpu::deadline() const {
  if (is_busy() || owes_cyclic_block_ || (plc_.onboard().has_interrupt() && takes_interrupts()))
    return free_at_;
  return std::max(free_at_,
                  std::min(plc_.blocks().exists(cyclic) ? next_scan_ : never, next_timed_call()));
}

Interpreter& Cpu::choose_work(Time now) {
  if (!is_busy() && !owes_cyclic_block_) watchdog_started_ = now;
  if (alarm_.is_busy()) return alarm_;
  if (plc_.onboard().has_interrupt() && takes_interrupts()) {
    plc_.onboard().take_interrupt();
    alarm_.begin(alarm, scan_.levels() + timed_.levels());
    return alarm_;
  }
  if (!timed_.is_busy() && next_timed_call() <= now) {
    // Calls that were missed are not made up for, and the later ones keep their times.
    const Duration interval = next_timed_call() - last_timed_call_;
    last_timed_call_ = now - (now - last_timed_call_) % interval;
    // Without a cycle, nothing else would bring it the inputs.
    if (!has_cycles()) plc_.begin_cycle(now);
    timed_.begin(timed, scan_.levels());
  }
  if (timed_.is_busy()) return timed_;
  if (!scan_.is_busy()) begin_cycle(now);
  return scan_;
}

void Cpu::begin_cycle(Time now) {
  if (!owes_cyclic_block_) {
    next_scan_ = now - next_scan_ < cycle_ ? next_scan_ + cycle_ : now + cycle_;
    plc_.begin_cycle(now);
  }
  owes_cyclic_block_ = !owes_cyclic_block_ && !plc_.onboard().has_good_battery();
  scan_.begin(owes_cyclic_block_ ? battery_failure : cyclic);
}

void Cpu::advance(Time now) {
  timers_.advance(now);
  Interpreter& work = choose_work(now);
  try {
    if (work.is_busy()) check_watchdog(now);
    free_at_ = now + static_cast<int>(work.run(statements_per_slice)) * time_per_statement;
    follow_signals(now);
  } catch (const ProgramFault& fault) {
    stop(work, fault, now);
  }
  plc_.memory_changed(now);
}

void Cpu::follow_signals(Time now) {
  if (signals_.watchdog_triggered) watchdog_started_ = now;
  signals_.watchdog_triggered = false;
  if (signals_.nested_too_deep && warning_.empty()) {
    warning_ = fmt::format(
        "{} was called with more than {} levels of nesting, at which a real S5-95U may stop with "
        "STUEB",
        signals_.nested_too_deep->name(), Interpreter::safe_depth);
    plc_.note(warning_, drivers::Level::warning);
  }
  if (scan_.is_busy()) return;
  if (is_starting_) last_timed_call_ = now;
  is_starting_ = false;
  if (signals_.stop_after_scan && !owes_cyclic_block_) {
    plc_.memory().set_word(plc::sd::stop_cause, ProgramFault::stop_statement);
    plc_.stop(now, "the program has stopped the PLC with STP");
  }
}

void Cpu::check_watchdog(Time now) {
  const Duration limit = plc_.memory().word(plc::sd::watchdog) * 10ms;
  if (!is_starting_ && limit != 0s && now - watchdog_started_ >= limit) {
    throw ProgramFault{ProgramFault::watchdog,
                       "the watchdog has run out after " + show_duration(limit)};
  }
}

void Cpu::stop(Interpreter& culprit, const ProgramFault& fault, Time now) {
  culprit.record_stop(fault.kind);
  const ByteView body = plc_.blocks().body(culprit.block());
  plc_.stop(now, fmt::format("{} at {:04X} ({}): {} ({})", culprit.block().name(), culprit.offset(),
                             list_statement(culprit.block(), body, culprit.offset(), language_),
                             fault.cause, flag_name(fault.kind)));
}

}  // namespace si2emu::step5
