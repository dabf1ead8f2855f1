#pragma once

#include "emulator/plc/plc.hpp"
#include "emulator/step5/tracer.hpp"

namespace si2emu::step5 {

inline constexpr Duration default_cycle = 10ms;
inline constexpr Duration time_per_statement = 2us;

/// Runs the organisation blocks that are in the PLC's memory, on the bench's clock: OB21 or OB22 at
/// the start, OB1 in every cycle, OB34 before it while the battery is bad, OB13 at its interval,
/// and OB3 for each onboard interrupt. OB13 interrupts the cycle, and OB3 both. Without any, it
/// costs nothing.
///
/// Statements run in slices of up to 10 ms of the PLC's time, each at one instant. Timers, the
/// driver and the watchdog act between slices, so a program can wait for them in a loop.
class Cpu final : public plc::ControlProgram {
 public:
  /// `language` is for the statement in the cause of a stop.
  Cpu(plc::Plc& plc, Duration cycle, Language language);

  void start(plc::Start kind, Time now) override;
  bool has_cycles() const override;
  Time deadline() const override;
  void advance(Time now) override;

  Tracer& tracer() { return tracer_; }
  /// The program runs so many more cycles, and is then held, and its timers with it.
  void hold_after(std::uint64_t cycles, Time now);
  /// Lets it run freely again, as a restart does too.
  void release(Time now);
  bool is_held() const { return held_since_ != never; }

  /// What the program has done that a real PLC may not allow. Empty if nothing.
  const std::string& warning() const { return warning_; }

 private:
  bool is_busy() const { return scan_.is_busy() || timed_.is_busy() || alarm_.is_busy(); }
  bool takes_interrupts() const { return !is_starting_ && !signals_.interrupts_disabled; }
  Time next_timed_call() const;
  void begin_cycle(Time now);
  void follow_signals(Time now);
  void end_cycle(Time now);
  drivers::BlockStatus status_of(plc::BlockId id, std::size_t first_word);
  Interpreter& choose_work(Time now);
  void check_watchdog(Time now);
  void stop(Interpreter& culprit, const ProgramFault& fault, Time now);

  plc::Plc& plc_;
  const Duration cycle_;
  const Language language_;
  Timers timers_{plc_.memory()};
  Tracer tracer_{plc_.memory(), plc_.blocks()};
  Signals signals_;
  Interpreter scan_{plc_.memory(), plc_.blocks(), timers_, signals_};
  Interpreter timed_{plc_.memory(), plc_.blocks(), timers_, signals_};
  Interpreter alarm_{plc_.memory(), plc_.blocks(), timers_, signals_};

  std::string warning_;
  bool is_starting_ = false;
  bool owes_cyclic_block_ = false;  // OB34 has come first.
  Time free_at_{};                  // When the statements that have run are paid for.
  Time next_scan_{};
  Time last_timed_call_{};
  Time watchdog_started_{};
  std::uint64_t cycles_until_hold_ = 0;  // 0 while it runs freely.
  Time held_since_ = never;
};

}  // namespace si2emu::step5
