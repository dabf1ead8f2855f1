#pragma once

#include "drivers/modbus/slave.hpp"
#include "drivers/protocol.hpp"
#include "emulator/devices/cp040/backplane.hpp"
#include "emulator/devices/cp040/parameters.hpp"

namespace si2emu::devices::cp040 {

/// The module's firmware: it joins the driver that the parameters name to the process image.
class Module final : public drivers::Station,
                     private drivers::Host,
                     private drivers::modbus::SlaveHost {
 public:
  /// Without parameters, as after a bad record, no driver runs.
  Module(const std::optional<Parameters>& parameters, std::size_t image_size, drivers::Link& link);

  const drivers::Profile& profile() const { return profile_; }
  /// How the PC at the other end is judged.
  drivers::MonitorMaker monitor() const;
  bool has_handshake() const { return !is(Protocol::modbus_slave_short); }
  Backplane& backplane() { return backplane_; }
  const Backplane& backplane() const { return backplane_; }
  /// Due after the host has written.
  void image_changed() { needs_update_ = true; }
  void power_cycle();
  /// What has begun on the line and has not reached the host yet. Empty if there is nothing.
  std::string_view unfinished() const;
  void set_deaf(bool on) { is_deaf_ = on; }

  void receive(drivers::Character character, Time now) override;
  void transmitter_empty(Time now) override;
  const drivers::Profile* speaks() const override { return &profile_; }
  bool has_job() const override { return has_waiting_job() || is_job_running_; }
  void hold_jobs(bool on) override { holds_jobs_ = on; }
  bool has_waiting_job() const override { return backplane_.has_waiting_job(); }
  Time deadline() const override;
  void advance(Time now) override;

 private:
  void job_finished(drivers::JobId id, drivers::Code code) override;
  void received(drivers::Message message, drivers::Code code) override;
  void receive_failed(drivers::Code code) override;
  drivers::Room room() const override;
  drivers::modbus::Areas areas() override;
  bool is_ready() const override { return !backplane_.is_mid_transfer(); }
  void written(std::size_t offset, ByteView bytes) override;

  bool is(Protocol protocol) const { return parameters_ && parameters_->protocol == protocol; }
  void start_driver();
  Time job_due() const;
  void start_job(Bytes data, Time now);
  void hand_over(Received received);

  const std::optional<Parameters> parameters_;
  const drivers::Profile profile_;
  drivers::Link& link_;
  Backplane backplane_;
  std::unique_ptr<drivers::Station> station_;
  drivers::Driver* driver_ = nullptr;  // The same, if it takes send jobs.
  Bytes out_area_, in_area_;           // Of a long slave.
  Time now_{};
  Time next_job_at_{};
  bool needs_update_ = false;
  bool is_job_running_ = false;
  bool awaits_answer_ = false;
  bool holds_jobs_ = false;
  bool is_deaf_ = false;
};

}  // namespace si2emu::devices::cp040
