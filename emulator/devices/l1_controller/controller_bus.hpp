#pragma once

#include <deque>

#include "drivers/l1/master.hpp"
#include "drivers/l1/protocol.hpp"
#include "drivers/l1/slave.hpp"

namespace si2emu::devices::l1_controller {

namespace l1 = drivers::l1;

/// The L1 controller's side of the bus. It is master or slave there, and keeps each station's last
/// message for the PC.
class ControllerBus final : public drivers::Station,
                            private l1::Master::Owner,
                            private drivers::Host {
 public:
  struct Role {
    Byte station = l1::master_station;
    Bytes polling_list;
    Bytes alarm_list;
  };

  /// `report` hears of what could not be delivered, which the PC's protocol has no way to tell.
  ControllerBus(drivers::Link& link, drivers::Link& report) : link_(link), report_(report) {}

  const Role& role() const { return role_; }
  void take_role(Role role, Time now);
  /// Forgets all messages and all that it knows of the other stations.
  void reset();

  /// ZBS: 01h for a station in RUN, 41h for one in STOP, and 00h for one that does not answer.
  Byte status_of(Byte station) const;
  /// One bit for each station whose last message has not been read.
  std::uint32_t changes() const { return changes_; }
  const Bytes& read(Byte station);
  /// ZBE 01h commands RUN, and 41h STOP. The data may be empty.
  void write(Byte station, Byte zbe, Bytes data);

  void receive(drivers::Character character, Time now) override;
  void transmitter_empty(Time now) override;
  const drivers::Profile* speaks() const override { return &protocol_->profile(); }
  Time deadline() const override;
  void advance(Time now) override;

 private:
  bool take(const drivers::Message& message) override;
  void finished(drivers::JobId id, bool delivered) override;

  void job_finished(drivers::JobId id, drivers::Code code) override {
    finished(id, code == drivers::ok);
  }
  void received(drivers::Message message, drivers::Code /*code*/) override { take(message); }
  void receive_failed(drivers::Code /*code*/) override {}
  void show_status(Byte bits) override;

  bool can_start_job() const { return slave_ && slave_->accepts_job() && !slave_jobs_.empty(); }

  drivers::ProtocolPtr protocol_ = l1::configure(l1::master_station);
  drivers::Link& link_;
  drivers::Link& report_;
  Role role_;
  std::optional<l1::Master> master_;
  std::optional<l1::Slave> slave_;
  drivers::Station* active_ = nullptr;
  std::deque<drivers::Job> slave_jobs_;
  Byte master_status_ = 0;
  std::array<Bytes, l1::last_slave + 1> messages_;
  std::uint32_t changes_ = 0;
};

}  // namespace si2emu::devices::l1_controller
