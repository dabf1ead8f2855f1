#pragma once

#include <string>

#include "db1/interpreter.hpp"
#include "emulator/plc/clock.hpp"
#include "emulator/plc/onboard.hpp"
#include "emulator/plc/si2.hpp"

namespace si2emu::plc {

enum class Mode { stop, run };
enum class Start { manual, power_on };

std::string_view mode_name(Mode mode);

/// What runs in the PLC while it is in RUN.
class ControlProgram : public Timed {
 public:
  virtual void start(Start kind, Time now) = 0;
  /// Whether it has cycles, and so calls `Plc::begin_cycle`.
  virtual bool has_cycles() const { return false; }
};

/// An S5-95U: its memory, its second serial interface, and RUN and STOP.
class Plc final : public Timed {
 public:
  /// The PLC is as after an overall reset: in STOP, with the factory DB1.
  Plc(drivers::Link& link, Timing timing, Time now);

  Memory& memory() { return memory_; }
  const Memory& memory() const { return memory_; }
  Blocks& blocks() { return blocks_; }
  const Blocks& blocks() const { return blocks_; }
  RemoteAccess& remote_access() { return remote_access_; }
  Clock& clock() { return clock_; }
  Onboard& onboard() { return onboard_; }
  const Onboard& onboard() const { return onboard_; }
  Si2& si2() { return si2_; }
  const Si2& si2() const { return si2_; }

  Mode mode() const { return mode_; }
  /// Why the PLC last stopped by itself, or would not start. Empty in RUN.
  const std::string& stop_cause() const { return stop_cause_; }

  /// The program's callers and registers at that stop. May be empty.
  const std::string& stop_details() const { return stop_details_; }

  /// What a start would make of the DB1 now in memory.
  db1::Result interpret_db1() const;
  std::string_view db1_text() const;
  void add_program(ControlProgram& program) { programs_.push_back(&program); }

  /// Set by whatever runs STEP 5. See `PlcAccess::block_status`.
  std::function<drivers::BlockStatus(BlockId, std::size_t)> status_of_block;

  /// Whether what happens right now is the work of a control program.
  bool program_is_acting() const { return program_is_acting_; }

  /// From STOP to RUN, unless DB1 has errors. The very first start leaves memory as it was set up.
  void start(Time now);
  void stop(Time now, std::string cause = {}, std::string details = {});
  void power_cycle(Time now);
  void overall_reset(Time now);
  /// To be called after writing to memory from outside.
  void memory_changed(Time now) {
    onboard_.observe();
    si2_.observe(now);
  }
  /// Reads the inputs into their image, and lets the clock show itself if a second is over.
  void begin_cycle(Time now);
  void set_battery(bool is_good);
  /// Into the trace.
  void note(std::string_view text, drivers::Level level) { link_.note(text, level); }

  Time deadline() const override;
  void advance(Time now) override;

 private:
  void restart(Start kind, Time now);
  void clear_non_retentive();
  void apply(const db1::Result& db1);
  void enter(Mode mode, Time now);
  void show_mode();
  Time clock_deadline() const;

  drivers::Link& link_;
  Memory memory_;
  Blocks blocks_{memory_};
  Onboard onboard_{memory_};
  Clock clock_;
  RemoteAccess remote_access_{*this};
  Si2 si2_;
  std::vector<ControlProgram*> programs_;
  Mode mode_ = Mode::stop;
  std::string stop_cause_;
  std::string stop_details_;
  bool program_is_acting_ = false;
  bool has_started_ = false;
};

}  // namespace si2emu::plc
