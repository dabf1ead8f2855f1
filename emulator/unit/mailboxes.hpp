#pragma once

#include <algorithm>
#include <deque>

#include "emulator/plc/plc.hpp"
#include "emulator/unit/job_log.hpp"
#include "emulator/unit/origin.hpp"

namespace si2emu::unit {

/// Does at the mailboxes what a control program would, for steps and for the stand-in program, and
/// keeps account of the jobs and the deliveries.
class Mailboxes final : private plc::Si2Observer {
 public:
  static constexpr std::size_t max_kept = 1000;

  struct Kept {
    plc::Delivery delivery;
    bool claimed = false;  ///< A step, a rule or a program has dealt with it.
  };

  /// Unless `program_claims_all`, a program claims only what `claim_newest` is called for.
  Mailboxes(plc::Plc& plc, bool program_claims_all);

  /// Fills the send mailbox as far as it goes, and raises KBS bit 7, which must exist. False if the
  /// message did not fit. `step` is the one that sends it, if any.
  bool send(const drivers::Message& message, Time now, Span step = {},
            Origin origin = {Origin::Maker::step});
  Origin origin_of_last_job() const { return last_origin_; }
  /// Each rise of KBS bit 7 is a job, whoever has made it.
  JobLog& jobs() { return jobs_; }
  /// Raises KBE bit 7, if it exists.
  void allow_receiving(Time now);

  /// Whether a running program fetches the telegrams. If so, deliveries are kept for steps to look
  /// at afterwards. If not, the only one is that in the receive mailbox.
  bool program_receives() const { return program_has_received_ && plc_.mode() == plc::Mode::run; }

  const std::deque<Kept>& deliveries() const { return kept_; }
  /// The last telegram that went into the receive mailbox.
  const Bytes& last_data() const { return last_data_; }
  /// The most data that a telegram has had in that mailbox.
  std::size_t longest_in(plc::Slot mailbox) const {
    return mailbox == plc::Slot::send_mailbox ? longest_sent_ : longest_received_;
  }
  plc::Delivery take_oldest();
  void claim_newest();
  /// Unclaimed deliveries that had to make room for newer ones.
  std::uint64_t forgotten() const { return forgotten_; }

 private:
  void driver_started() override { jobs_.lose(); }
  void job_requested() override;
  void job_taken(const drivers::Message& message) override {
    longest_sent_ = std::max(longest_sent_, message.data.size());
  }
  void job_ended(drivers::Code code) override;
  void receiving_allowed() override;
  void delivered(const plc::Delivery& entry) override;

  plc::Plc& plc_;
  JobLog jobs_;
  Span sending_step_;
  Origin sending_origin_;
  Origin last_origin_;
  std::deque<Kept> kept_;
  Bytes last_data_;
  std::size_t longest_sent_ = 0;
  std::size_t longest_received_ = 0;
  std::uint64_t forgotten_ = 0;
  const bool program_claims_all_;
  bool program_has_received_ = false;
};

/// How many bytes stand in front of the data in that mailbox.
std::size_t header_size(const plc::Si2& si2, plc::Slot mailbox);

}  // namespace si2emu::unit
