#include "emulator/unit/mailboxes.hpp"

#include <algorithm>

namespace si2emu::unit {

using plc::Slot;

Mailboxes::Mailboxes(plc::Plc& plc, bool program_claims_all)
    : plc_(plc), program_claims_all_(program_claims_all) {
  plc.si2().add_observer(*this);
}

bool Mailboxes::send(const drivers::Message& message, Time now, Span step, Origin origin) {
  const plc::Si2& si2 = plc_.si2();
  const drivers::Request request = si2.protocol().compose(message);
  const std::span<Byte> kbs = si2.bytes(Slot::kbs);
  const std::span<Byte> mailbox = si2.bytes(Slot::send_mailbox);
  std::copy_n(request.mailbox.begin(), std::min(request.mailbox.size(), mailbox.size()),
              mailbox.begin());
  kbs.front() = request.kbs;
  sending_step_ = std::move(step);
  sending_origin_ = std::move(origin);
  plc_.memory_changed(now);
  sending_step_ = {};
  sending_origin_ = {};
  return request.mailbox.size() <= mailbox.size();
}

void Mailboxes::allow_receiving(Time now) {
  const std::span<Byte> kbe = plc_.si2().bytes(Slot::kbe);
  if (kbe.empty() || plc_.si2().raised(Slot::kbe)) return;
  kbe.front() |= drivers::go_bit;
  plc_.memory_changed(now);
}

plc::Delivery Mailboxes::take_oldest() {
  plc::Delivery oldest = std::move(kept_.front().delivery);
  kept_.pop_front();
  return oldest;
}

void Mailboxes::claim_newest() {
  if (!kept_.empty()) kept_.back().claimed = true;
}

void Mailboxes::job_requested() {
  jobs_.lose();  // KBS belongs to the new job now.
  jobs_.begin(sending_step_);
  last_origin_ = sending_origin_;
}

void Mailboxes::job_ended(drivers::Code code) {
  jobs_.end(code & plc_.si2().profile().kbs.error_bits);
}

void Mailboxes::receiving_allowed() {
  program_has_received_ = program_has_received_ || plc_.program_is_acting();
  if (!program_has_received_) kept_.clear();
}

void Mailboxes::delivered(const plc::Delivery& entry) {
  jobs_.note_delivery();
  if (entry.has_data()) last_data_ = entry.message.data;
  longest_received_ = std::max(longest_received_, entry.message.data.size());
  if (kept_.size() == max_kept) {
    forgotten_ += kept_.front().claimed ? 0 : 1;
    kept_.pop_front();
  }
  kept_.push_back({entry, program_claims_all_ && program_has_received_});
}

std::size_t header_size(const plc::Si2& si2, Slot mailbox) {
  if (!si2.profile().has_mailboxes) return 0;
  if (mailbox == Slot::send_mailbox) return si2.protocol().compose({}).mailbox.size();
  constexpr Byte mark = 0xA5;
  Bytes scratch(16);
  si2.protocol().store({{mark}}, scratch);
  return std::ranges::find(scratch, mark) - scratch.begin();
}

}  // namespace si2emu::unit
