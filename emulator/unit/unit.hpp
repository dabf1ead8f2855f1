#pragma once

#include <memory>

#include "emulator/notation/failure.hpp"
#include "emulator/unit/plc_setup.hpp"
#include "emulator/unit/stand_in/stand_in.hpp"

namespace si2emu::unit {

/// One PLC on the bench, loaded as its setup says, with whatever plays its program.
class Unit {
 public:
  /// `setup` must outlive the unit. Throws `InputError`.
  Unit(const PlcSetup& setup, drivers::Link& link, plc::Timing timing, Time now);

  const PlcSetup& setup() const { return setup_; }
  plc::Plc& plc() { return plc_; }
  const plc::Plc& plc() const { return plc_; }
  step5::Cpu& cpu() { return cpu_; }
  Plant& plant() { return plant_; }
  Mailboxes& mailboxes() { return mailboxes_; }
  /// Gives the station that serves a programmer on this link, through SI1.
  drivers::Station& add_programmer_port(drivers::Link& link);
  /// Null without echo, RK512 and rules.
  const StandIn* stand_in() const { return stand_in_.get(); }
  StandIn* stand_in() { return stand_in_.get(); }
  /// Whether its program, not its driver, can be told to make this mistake.
  bool can_make(drivers::ProtocolFault fault) const {
    return setup_.rk512 && Rk512Program::can_make(fault);
  }
  /// What is worth a warning in DB1 or in the program.
  std::vector<Diagnostic> warnings() const;
  bool has_db1_warnings() const { return has_db1_warnings_; }

  /// Data that did not fit the send mailbox. It fails the scenario, unless a step checks the job.
  std::optional<Failure> unchecked_overflow;
  /// What the last `plc.receive` has taken.
  std::optional<Request> last_taken;
  /// A step has expected the STOP that the PLC has gone to by itself.
  bool is_stop_expected = false;

 private:
  void load_blocks();
  void write_initial_values(bool system_data_only);
  void check_db1();
  void check_conditions();

  const PlcSetup& setup_;
  plc::Plc plc_;
  Mailboxes mailboxes_{plc_, setup_.rules.empty() || setup_.echo || setup_.rk512};
  step5::Cpu cpu_{plc_, setup_.cycle, setup_.program->language};
  Plant plant_{setup_.plant_rules, plc_};
  std::unique_ptr<StandIn> stand_in_;
  std::unique_ptr<drivers::Station> programmer_port_;
  std::vector<Diagnostic> warnings_;
  bool has_db1_warnings_ = false;
};

}  // namespace si2emu::unit
