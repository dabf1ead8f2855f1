// The part of `StationMonitor` in which the PC is the receiver.

#include <utility>

#include <fmt/core.h>

#include "drivers/p3964/codes.hpp"
#include "drivers/p3964/monitor.hpp"
#include "drivers/p3964/rules.hpp"

namespace si2emu::drivers::p3964 {

using control::dle;
using control::nak;
using control::stx;

void StationMonitor::hear_while_idle(Character character, Time now) {
  const bool block_goes_on = refused_early_ && now - *refused_early_ < limits_.char_timeout;
  if (block_goes_on && !character.is(stx) && !character.is(nak) && settings_.has_times) {
    report(rules::good_block_refused,
           "sent NAK in the middle of a sound block, without waiting ZVZ for its rest");
  }
  refused_early_.reset();
  if (character.is(stx)) last_nak_.reset();
  // Some stations take STX within noise for more noise, and some do not.
  const bool is_within_noise = state_ == State::noisy && now - since_ < 2 * limits_.char_timeout;
  if (!character.is(stx) || is_within_noise) {
    if (attempts_.is_active() || character.is(stx)) lose_track();
    if (!character.is(nak) || is_within_noise) enter(State::noisy, now);
    return;
  }
  if (state_ == State::noisy) report(rules::no_nak, "did not answer noise with NAK");
  if (!may_be_in_cut_block_) unanswered_since_ = std::min(unanswered_since_, now);
  enter(State::owes_go_ahead, now);
}

void StationMonitor::answer_stx(Byte value, Time now) {
  if (value == stx) {
    const Time heard_at = since_;
    send_stx(now);
    return cross_stx(heard_at);
  }
  judge_answer_time(now);
  if (value == dle) return begin_receiving(now);
  if (value == nak && ++refused_starts_ == limits_.connect_tries) judge_refused_starts();
  enter(State::idle, now);
  send_while_idle(value, now);
}

// A busy station may refuse STX, but not so often that the PLC is about to give up.
void StationMonitor::judge_refused_starts() {
  const int count = std::exchange(refused_starts_, 0);
  if (count < 2 || 2 * count <= limits_.connect_tries) return;
  report_even_in_doubt(rules::stx_refused,
                       fmt::format("refused {} sound STX in a row, and the PLC tries only {} times",
                                   count, limits_.connect_tries));
}

void StationMonitor::begin_receiving(Time now) {
  judge_refused_starts();
  block_.restart();
  attempts_.on_free_again(now);
  enter(State::receiving, now);
  listener_.on_moment(Side::plc, Moment::begun);
}

void StationMonitor::hear_block(Character character, Time now) {
  if (now - since_ > 2 * limits_.char_timeout && character.is(stx)) {
    report(rules::no_nak, "did not answer a block that was cut short with NAK");
    may_be_in_cut_block_ = true;
    tell_telegram(Side::plc, false, false);
    enter(State::idle, now);
    return hear_while_idle(character, now);
  }
  if (now - since_ > limits_.char_timeout) lose_track();  // Its own ZVZ may be longer.
  since_ = now;
  if (!block_.add(character)) return;
  if (block_.error() == ok) unanswered_since_ = now;
  enter(State::owes_verdict, now);
  listener_.on_moment(Side::plc, Moment::complete);
}

void StationMonitor::answer_unfinished_block(Byte value, Time now) {
  if (value == dle && settings_.has_times && now - since_ < limits_.char_timeout / 2) {
    report(diagnose_early_answer(block_));
  } else if (value == dle) {
    report(rules::bad_block_accepted, "answered DLE to a block that had not ended");
  }
  if (value == stx) report(rules::no_nak, "began to send while a block had not ended, without NAK");
  if (value == nak && block_.error() == ok && block_.size() > 0) refused_early_ = since_;
  if (block_.size() > 0) tell_telegram(Side::plc, false, value == dle);
  attempts_.on_free_again(now);
  enter(State::idle, now);
  if (value != dle) send_while_idle(value, now);
}

void StationMonitor::answer_block(Byte value, Time now) {
  const Code error = block_.error();
  const bool was_in_time = now - since_ <= limits_.ack_timeout;
  if (value == dle || value == nak) judge_answer_time(now);
  const bool has_wrong_bcc = limits_.with_bcc && block_.received_bcc() != block_.right_bcc();
  if (value == dle && error == kbe::lone_dle && !has_wrong_bcc) {
    report(rules::lone_dle_accepted, "accepted a block with a single DLE in its data");
  } else if (value == dle && error != ok && error != kbe::buffer_full) {
    report(rules::bad_block_accepted,
           fmt::format("answered DLE to a bad block ({})", describe_fault(block_, true)));
  } else if (value == nak && error == ok && block_.size() > 0) {
    report(diagnose_refusal(block_, limits_.with_bcc));
  } else if (value != dle && value != nak) {
    report(error == ok ? rules::late_answer : rules::no_nak, "went on without answering a block");
  }
  tell_telegram(Side::plc, true, value == dle);
  if (!was_in_time) is_in_doubt_ = true;
  attempts_.on_free_again(now);
  enter(State::idle, now);
  if (value != dle) send_while_idle(value, now);
}

void StationMonitor::judge_answer_time(Time now) {
  const Duration taken = now - since_;
  if (!is_near_limit(taken, limits_.ack_timeout)) return;
  std::string deed = fmt::format("answered {} after {}, and QVZ is {}",
                                 state_ == State::owes_go_ahead ? "STX" : "a block",
                                 show_duration(taken), show_duration(limits_.ack_timeout));
  if (taken > limits_.ack_timeout) return report_even_in_doubt(rules::late_answer, std::move(deed));
  report(rules::near_limit, std::move(deed));
}

void StationMonitor::judge_missing_answer(bool is_overdue, Time now) {
  const bool is_block = state_ == State::owes_verdict;
  if (is_overdue && is_block && block_.error() != ok) {
    report(rules::no_nak, "did not answer a bad block with NAK");
  } else if (is_overdue && may_be_in_cut_block_) {
    report_even_in_doubt(rules::endless_block,
                         "waits without a limit for the rest of a block that was cut short, and so "
                         "did not answer the next STX");
  } else if (is_overdue) {
    // In whatever state it is, a sound station would have sent something.
    report_even_in_doubt(
        rules::late_answer,
        fmt::format("did not answer {} within QVZ, which is {}", is_block ? "a block" : "STX",
                    show_duration(limits_.ack_timeout)));
  } else {
    lose_track();
  }
  if (is_block) tell_telegram(Side::plc, true, false);
  enter(State::idle, now);
}

void StationMonitor::send_nak(Time now) {
  if (last_nak_ && now - *last_nak_ < limits_.char_timeout / 2)
    report(rules::extra_nak, "sent several NAKs for one cause");
  last_nak_ = now;
  attempts_.on_own_nak();
  enter(State::idle, now);
}

}  // namespace si2emu::drivers::p3964
