#pragma once

#include <deque>

#include "emulator/line/line.hpp"
#include "emulator/plc/si2.hpp"
#include "emulator/unit/job_log.hpp"

namespace si2emu::bench {

/// The built-in PC: a station that matches whichever driver the PLC runs.
class Partner final : public drivers::Station, private drivers::Host {
 public:
  static constexpr std::size_t max_queued = 10'000;
  static constexpr std::size_t max_queued_bytes = 16 << 20;

  Partner(line::Line& line, drivers::PartnerOptions options);

  /// Takes on the PLC's protocol. A restart that keeps the settings does not disturb the partner.
  void match(const drivers::Protocol& protocol, Time now);
  /// False if the PLC's protocol has no partner.
  bool is_ready() const { return driver_ != nullptr; }
  const drivers::Profile& profile() const { return profile_; }

  bool has_room_for_job() const {
    return outbox_.size() < max_queued && queued_bytes_ < max_queued_bytes;
  }
  void send(drivers::Message message, Span step = {});
  JobLog& jobs() { return jobs_; }
  /// Jobs that were given to it and have not failed.
  std::uint64_t jobs_standing() const { return jobs_standing_; }

  /// Under a protocol without frames, all that has come is one entry.
  std::deque<plc::Delivery>& inbox() { return inbox_; }

  void receive(drivers::Character character, Time now) override;
  void transmitter_empty(Time now) override;
  Time deadline() const override;
  void advance(Time now) override;

 private:
  void job_finished(drivers::JobId id, drivers::Code code) override;
  void received(drivers::Message message, drivers::Code code) override;
  void receive_failed(drivers::Code code) override;
  drivers::Room room() const override;
  bool can_start_job() const { return !outbox_.empty() && !job_running_; }

  line::Line& line_;
  const drivers::PartnerOptions options_;
  drivers::Profile profile_;
  std::unique_ptr<drivers::Driver> driver_;
  std::deque<drivers::Message> outbox_;
  std::deque<plc::Delivery> inbox_;
  std::size_t queued_bytes_ = 0;
  bool job_running_ = false;
  std::uint64_t jobs_standing_ = 0;
  JobLog jobs_;
};

}  // namespace si2emu::bench
