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
  plc.status_of_block = [this](plc::BlockId id, std::size_t first_word) {
    return status_of(id, first_word);
  };
}

void Cpu::start(plc::Start kind, Time now) {
  release(now);
  tracer_.forget_passes();
  signals_ = {};
  free_at_ = next_scan_ = last_timed_call_ = watchdog_started_ = now;
  timed_.abandon();
  alarm_.abandon();
  owes_cyclic_block_ = false;
  scan_.begin(kind == plc::Start::manual ? manual_start : power_on);
  is_starting_ = scan_.is_busy();
}

// The firmware cycles without OB1 too, and so brings the other blocks their inputs.
bool Cpu::has_cycles() const {
  const plc::Blocks& blocks = plc_.blocks();
  return is_starting_ || blocks.exists(cyclic) || blocks.exists(timed) || blocks.exists(alarm) ||
         blocks.exists(battery_failure);
}

Time Cpu::next_timed_call() const {
  if (!plc_.blocks().exists(timed) || !takes_interrupts()) return never;
  const Duration interval = plc_.memory().word(plc::sd::ob13_interval) * 10ms;
  return interval == 0s ? never : last_timed_call_ + interval;
}

Time Cpu::deadline() const {
  if (is_held()) return never;
  if (is_busy() || owes_cyclic_block_ || (plc_.onboard().has_interrupt() && takes_interrupts()))
    return free_at_;
  return has_cycles() ? std::max(free_at_, std::min(next_scan_, next_timed_call())) : never;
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
    free_at_ = now + static_cast<int>(work.run(statements_per_slice, tracer_.prepare(now))) *
                         time_per_statement;
    if (&work == &scan_ && !scan_.is_busy()) end_cycle(now);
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
  if (signals_.stop_after_scan && !scan_.is_busy() && !owes_cyclic_block_) {
    plc_.memory().set_word(plc::sd::stop_cause, ProgramFault::stop_statement);
    plc_.stop(now, "the program has stopped the PLC with STP");
  }
}

void Cpu::end_cycle(Time now) {
  if (is_starting_) {
    is_starting_ = false;
    last_timed_call_ = now;
  } else if (!owes_cyclic_block_ && cycles_until_hold_ > 0) {
    --cycles_until_hold_;
    if (cycles_until_hold_ > 0) return;
    held_since_ = now;
    plc_.note("the program is held", drivers::Level::warning);
  }
}

void Cpu::hold_after(std::uint64_t cycles, Time now) {
  release(now);
  cycles_until_hold_ = cycles;
  tracer_.record_all(true);
}

void Cpu::release(Time now) {
  cycles_until_hold_ = 0;
  tracer_.record_all(false);
  if (!is_held()) return;
  const Duration pause = now - held_since_;
  held_since_ = never;
  for (Time* time : {&free_at_, &next_scan_, &last_timed_call_, &watchdog_started_}) *time += pause;
  timers_.postpone(pause);
}

drivers::BlockStatus Cpu::status_of(plc::BlockId id, std::size_t first_word) {
  const drivers::BlockStatus& by_word = tracer_.look_at(id).statements;
  drivers::BlockStatus by_statement;
  for (const Row& row : rows_of({id, to_bytes(plc_.blocks().body(id))}, {}, language_)) {
    if ((row.kind != Row::Kind::statement && row.kind != Row::Kind::raw_word) ||
        row.offset < first_word)
      continue;
    by_statement.push_back(row.offset < by_word.size() ? by_word[row.offset] : std::nullopt);
  }
  return by_statement;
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
  const Position where = culprit.position();
  const std::string statement =
      list_statement(where.block, plc_.blocks().body(where.block), where.offset, language_);
  plc_.stop(
      now,
      fmt::format("{} ({}): {} ({})", where.name(), statement, fault.cause, flag_name(fault.kind)),
      culprit.describe_state());
}

}  // namespace si2emu::step5
