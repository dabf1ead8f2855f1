#pragma once

#include "drivers/l1/frame.hpp"

namespace si2emu::drivers::l1 {

/// What makes each message between the master and one slave arrive exactly once; both keep one.
///
/// Messages are numbered 0 and 1 in turn. The sender offers a message again and again, until a
/// frame comes back that expects the other number. A receiver without room simply goes on expecting
/// the same. After a restart or a failure both start anew, and a message that may have arrived
/// unconfirmed is reported as failed, since sending it again could double it.
class Session {
 public:
  enum class Outcome { waiting, delivered, refused };

  bool is_synchronised() const { return synchronised_; }
  void restart(bool synchronised) { *this = Session(synchronised); }

  /// Fills in the numbers of an outgoing frame, and counts its message as offered.
  void stamp(Frame& frame) {
    frame.sync = !synchronised_;
    frame.sequence = sequence_;
    frame.expected = expected_;
    frame.refused = refused_;
    offered_ = offered_ || frame.message.has_value();
    unanswered_offers_ += frame.message ? 1 : 0;
  }

  /// What an incoming frame says of our message.
  Outcome outcome_in(const Frame& frame) {
    if (!offered_ || frame.expected == sequence_) return Outcome::waiting;
    sequence_ = !sequence_;
    offered_ = false;
    unanswered_offers_ = 0;
    return frame.refused ? Outcome::refused : Outcome::delivered;
  }

  /// One offer is known not to have been taken.
  void offer_declined() { unanswered_offers_ -= unanswered_offers_ > 0 ? 1 : 0; }
  bool may_have_arrived() const { return unanswered_offers_ > 0; }

  bool has_new_message(const Frame& frame) const {
    return frame.message && frame.sequence == expected_;
  }
  /// We are done with that message, and expect the next.
  void confirm(bool delivered) {
    expected_ = !expected_;
    refused_ = !delivered;
  }

  explicit Session(bool synchronised = false) : synchronised_(synchronised) {}

 private:
  bool synchronised_;
  bool sequence_ = false;
  bool expected_ = false;
  bool refused_ = false;
  bool offered_ = false;
  std::uint64_t unanswered_offers_ = 0;
};

}  // namespace si2emu::drivers::l1
