#pragma once

#include <deque>

#include "emulator/bench/bench.hpp"

namespace si2emu::devices::partner {

/// The built-in PC: a station that matches whichever driver the PLC runs. It plugs itself in when
/// it is first needed, and is gone, with all that it held, when a client opens the port.
class Partner final : public bench::Device, private drivers::Host, private plc::Si2Observer {
 public:
  static constexpr std::size_t max_queued = 10'000;
  static constexpr std::size_t max_queued_bytes = 16 << 20;

  Partner(bench::Bench& bench, drivers::PartnerOptions options);

  /// The bench's partner, plugged in if need be. Throws `Failure` if there can be none.
  static Partner& of(bench::Bench& bench);

  const drivers::Profile& profile() const { return profile_; }
  bool has_room_for_job() const {
    return outbox_.size() < max_queued && queued_bytes_ < max_queued_bytes;
  }
  void send(drivers::Message message, Span step = {});
  /// Under a protocol without frames, all that has come is one entry.
  std::deque<plc::Delivery>& inbox() { return inbox_; }

  bool is_present() const override { return is_plugged_in_; }
  bench::DeviceState state() const override;
  unit::JobLog* jobs() override { return &jobs_; }
  std::vector<Failure> leftovers() const override;
  Time deadline() const override;
  void advance(Time now) override;

  /// What the last `pc.receive` has taken.
  std::optional<Request> last_taken;

 private:
  // Also stands at the line while the PLC's protocol has no partner.
  struct Plug final : drivers::Station {
    explicit Plug(Partner& owner) : partner(owner) {}
    void receive(drivers::Character character, Time now) override;
    std::size_t storable(ByteView bytes, Duration spacing) const override {
      return partner.driver_ ? partner.driver_->storable(bytes, spacing) : 0;
    }
    void store(ByteView bytes, Time now) override { partner.driver_->store(bytes, now); }
    void transmitter_empty(Time now) override;
    const drivers::Profile* speaks() const override {
      return partner.driver_ ? &partner.profile_ : nullptr;
    }

    Partner& partner;
  };

  void plug_in();
  void unplug();
  void driver_started() override;
  void job_finished(drivers::JobId id, drivers::Code code) override;
  void received(drivers::Message message, drivers::Code code) override;
  void receive_failed(drivers::Code code) override;
  drivers::Room room() const override;
  bool can_start_job() const { return !outbox_.empty() && !job_running_; }

  bench::Bench& bench_;
  line::Line& line_;
  const drivers::PartnerOptions options_;
  Plug plug_{*this};
  bool is_plugged_in_ = false;
  drivers::Profile profile_;
  std::unique_ptr<drivers::Driver> driver_;
  std::deque<drivers::Message> outbox_;
  std::deque<plc::Delivery> inbox_;
  std::size_t queued_bytes_ = 0;
  bool job_running_ = false;
  std::uint64_t jobs_standing_ = 0;  // Those that were given to it and have not failed.
  unit::JobLog jobs_;
};

}  // namespace si2emu::devices::partner
