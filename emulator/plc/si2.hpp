#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "drivers/registry.hpp"
#include "emulator/plc/blocks.hpp"
#include "emulator/plc/input_buffer.hpp"
#include "emulator/plc/remote_access.hpp"

namespace si2emu::plc {

enum class Timing {
  real,  ///< Characters and the firmware take their time.
  fast,  ///< Both take none. Protocol timers are the same.
};

/// The four places through which a program and a driver talk.
enum class Slot { send_mailbox, receive_mailbox, kbs, kbe };

/// Hears what happens at the mailboxes. It must not change the PLC from within these calls.
class Si2Observer {
 public:
  virtual ~Si2Observer() = default;
  virtual void driver_started() {}
  /// A telegram or an error has entered the input buffer.
  virtual void arrived(const Delivery& /*entry*/) {}
  /// KBE bit 7 has risen, so the program is done with the previous delivery.
  virtual void receiving_allowed() {}
  /// The entry as it went into the receive mailbox and KBE.
  virtual void delivered(const Delivery& /*entry*/) {}
  /// KBS bit 7 has risen.
  virtual void job_requested() {}
  /// The driver is about to get this from the send mailbox.
  virtual void job_taken(const drivers::Message& /*message*/) {}
  /// The other side may have the data now, whatever the job's result will be.
  virtual void job_data_sent() {}
  virtual void job_ended(drivers::Code /*code*/) {}
};

/// The operating system's part in the second serial interface. It picks and configures the driver
/// from the system data, and moves data between the driver and the mailboxes as the coordination
/// bytes ask. It knows no protocol.
class Si2 final : public drivers::Station, private drivers::Host {
 public:
  Si2(Memory& memory, const Blocks& blocks, RemoteAccess& access, drivers::Link& link,
      Timing timing);

  /// Starts the driver that the system data name. It empties both buffers, but with `keeps_input`
  /// not the input buffer, if the driver's settings are still the same.
  void restart(Time now, bool keeps_input = false);
  /// Looks at the system data and the coordination bytes. Due after each change of memory.
  void observe(Time now);
  void add_observer(Si2Observer& observer) { observers_.push_back(&observer); }
  /// For a program that speaks a protocol of its own on top of the driver's.
  std::function<drivers::MonitorMaker(const drivers::Protocol&)> choose_monitor;

  const drivers::Protocol& protocol() const { return *protocol_; }
  drivers::ProtocolPtr shared_protocol() const { return protocol_; }
  const drivers::Profile& profile() const { return protocol_->profile(); }
  const InputBuffer& input_buffer() const { return buffer_; }
  std::optional<db1::Location> location(Slot slot) const;
  /// To the end of its area. Empty if the slot is not set, or its place does not exist.
  std::span<Byte> bytes(Slot slot) const;
  /// Whether bit 7 of that coordination byte is set.
  bool raised(Slot slot) const;

  /// Lays an entry out in a mailbox, and gives it as it is then, with all bits for KBE.
  Delivery try_delivery(Delivery entry, std::span<Byte> mailbox) const;

  void receive(drivers::Character character, Time now) override;
  std::size_t storable(ByteView bytes, Duration spacing) const override {
    return driver_->storable(bytes, spacing);
  }
  void store(ByteView bytes, Time now) override { driver_->store(bytes, now); }
  void transmitter_empty(Time now) override;
  const drivers::Profile* speaks() const override { return &profile(); }
  bool has_job() const override { return raised(Slot::kbs); }
  void hold_jobs(bool on) override { holds_jobs_ = on; }
  bool has_waiting_job() const override { return job_in_transfer_.has_value(); }
  Time deadline() const override;
  void advance(Time now) override;

 private:
  // What decides which driver runs.
  struct Selection {
    Byte driver_number = 0;
    Byte mode = 0;
    std::optional<Byte> l1_station;
    bool operator==(const Selection&) const = default;
  };

  void job_finished(drivers::JobId id, drivers::Code code) override;
  void job_data_sent() override;
  void received(drivers::Message message, drivers::Code code) override;
  void receive_failed(drivers::Code code) override;
  drivers::Room room() const override;
  void flag_newest(drivers::Code code) override { buffer_.flag_newest(code); }
  void show_status(Byte bits) override;
  drivers::PlcAccess* plc() override { return &access_; }

  ByteView system_data() const;
  Selection selection() const;
  void start_driver(Selection wanted);
  void report_missing_bytes();
  void watch_kbs();
  void watch_kbe();
  void take_job();
  void plan_delivery();
  void deliver();
  bool has_latency() const { return timing_ == Timing::real && profile().buffered; }
  Duration copy_time(std::size_t bytes) const;

  Memory& memory_;
  const Blocks& blocks_;
  RemoteAccess& access_;
  drivers::Link& link_;
  const Timing timing_;
  std::vector<Si2Observer*> observers_;

  Selection selection_;
  const db1::system_data::MailboxTable* table_ = &db1::system_data::driver_mailboxes;
  drivers::ProtocolPtr protocol_;
  std::unique_ptr<drivers::Driver> driver_;
  InputBuffer buffer_;

  Time now_{};
  Time started_{};
  bool kbs_was_raised_ = false;
  bool kbe_was_raised_ = false;
  bool holds_jobs_ = false;
  Byte status_ = 0;
  drivers::JobId newest_job_ = 0;
  std::optional<drivers::Job> job_in_transfer_;  // Between the mailbox and the driver.
  Time take_job_at_ = never;
  Time start_job_at_ = never;
  Time deliver_at_ = never;
  Time observe_at_ = never;
};

}  // namespace si2emu::plc
