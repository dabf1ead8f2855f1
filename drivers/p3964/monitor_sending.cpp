// The part of `StationMonitor` in which the PC is the sender.

#include <algorithm>

#include <fmt/core.h>

#include "drivers/p3964/codes.hpp"
#include "drivers/p3964/monitor.hpp"
#include "drivers/p3964/rules.hpp"

namespace si2emu::drivers::p3964 {
namespace {

constexpr std::size_t longest_block = 2 * buffer_size + 3;

bool is_handshake(Byte value) {
  return value == control::stx || value == control::dle || value == control::nak;
}

}  // namespace

using control::dle;
using control::nak;
using control::stx;

void StationMonitor::send_while_idle(Byte value, Time now) {
  if (value == nak) return send_nak(now);
  if (value == dle && last_heard_.is(stx)) return begin_receiving(now);
  if (state_ == State::noisy) {
    if (now - since_ > 2 * limits_.char_timeout)
      report(rules::no_nak, "did not answer noise with NAK");
    lose_track();  // It may yet read the noise, and take that for an answer.
  }
  if (value == stx) return send_stx(now);
  begin_sending(State::straying, now);
  send_block(value, false, now);
}

void StationMonitor::send_stx(Time now) {
  met_stx_ = false;
  last_nak_.reset();
  if (is_port_open_) attempts_.on_stx(now);
  enter(State::awaits_go_ahead, now);
  listener_.on_moment(Side::pc, Moment::announced);
}

void StationMonitor::cross_stx(Time now) {
  met_stx_ = true;
  ignored_conflicts_ = 0;
  if (settings_.knows_priority && limits_.high_priority) enter(State::must_give_way, now);
}

void StationMonitor::hear_answer_to_stx(Character character, Time now) {
  if (state_ == State::must_give_way) judge_waiting(now);
  if (character.is(dle)) {
    attempts_.on_go_ahead(now);
    begin_sending(State::sending, now);
    return listener_.on_moment(Side::pc, Moment::begun);
  }
  if (character.is(nak)) {
    attempts_.on_refusal(now);
    if (state_ == State::must_give_way) lose_track();
    return enter(State::idle, now);
  }
  if (!character.is(stx)) {
    lose_track();
    return enter(State::idle, now);
  }
  // Long after its own STX, the station may have ended that try, and be free to receive.
  if (state_ == State::awaits_go_ahead && !limits_.high_priority &&
      now - since_ > limits_.char_timeout)
    is_in_doubt_ = true;
  if (state_ == State::must_give_way) return lose_track();  // It may take this one for data.
  cross_stx(now);
}

void StationMonitor::send_while_connecting(Byte value, Time now) {
  if (value == dle && met_stx_) {
    if (state_ == State::must_give_way) {
      judge_waiting(now);
    } else if (settings_.knows_priority) {
      report(rules::conflict, "gave way to the PLC, although the PLC has low priority");
    }
    attempts_.on_giving_way();
    return begin_receiving(now);
  }
  // One such character may have been on its way before the PLC's STX came.
  if (state_ == State::must_give_way && (value == stx || value == nak)) {
    if (++ignored_conflicts_ == 2)
      report(rules::conflict, "did not give way when its STX crossed the PLC's");
    return attempts_.forget();
  }
  // A later NAK may end its last try.
  if (met_stx_ && value == nak && settings_.knows_priority &&
      now - since_ < limits_.char_timeout * 3 / 4)
    report(rules::conflict, "answered the PLC's crossing STX with NAK, instead of waiting for DLE");
  enter(State::idle, now);
  send_while_idle(value, now);
}

void StationMonitor::begin_sending(State state, Time now) {
  block_.restart();
  on_line_.clear();
  enter(state, now);
}

void StationMonitor::send_block(Byte value, bool follows_at_once, Time now) {
  const Duration pause = now - since_;
  if (state_ == State::straying &&
      (pause > limits_.char_timeout || on_line_.size() > longest_block)) {
    judge_stray_bytes();
    enter(State::idle, now);
    return send_while_idle(value, now);
  }
  const bool follows_stx =
      state_ == State::sending && on_line_.empty() && follows_at_once && last_sent_ == stx;
  if (follows_stx && value == stx) {
    lose_track();  // Two tries have reached us together.
  } else if (follows_stx && !is_handshake(value)) {
    state_ = State::straying;  // DLE was quick, but the station cannot have seen it.
  } else if (state_ == State::sending && pause > limits_.char_timeout) {
    judge_stalled_block(now);
    if (value == stx || value == nak) {
      if (!on_line_.empty()) tell_telegram(Side::pc, false, false);
      enter(State::idle, now);
      return send_while_idle(value, now);
    }
  } else if (state_ == State::sending && is_near_limit(pause, limits_.char_timeout)) {
    report(rules::near_limit,
           fmt::format("paused for {} in its block, and ZVZ is {}", show_duration(pause),
                       show_duration(limits_.char_timeout)));
  }
  since_ = now;
  if (on_line_.size() <= longest_block) on_line_.push_back(value);
  if (block_.add({value})) end_block(now);
}

void StationMonitor::end_block(Time now) {
  // An STX that was repeated before DLE came looks like a block whose BCC includes STX.
  const bool begins_with_second_stx =
      on_line_.front() == stx && (is_in_doubt_ || met_stx_ || attempts_.has_repeated());
  const std::optional<Diagnosis> diagnosis = diagnose_block(block_);
  if (state_ == State::straying) {
    report(rules::no_handshake, attempts_.last_part() == Part::stx
                                    ? "sent its block without waiting for DLE"
                                : attempts_.is_active() ? "repeated its block without STX"
                                                        : "sent a block without STX");
  } else if (diagnosis && begins_with_second_stx) {
    if (met_stx_)
      report(rules::conflict, "took the PLC's crossing STX for a refusal, and sent STX again");
    lose_track();
  } else if (diagnosis && (!is_in_doubt_ || !has_sent_a_block_)) {
    bad_bcc_ = diagnosis;
  }
  has_sent_a_block_ = has_sent_a_block_ || !diagnosis;
  bcc_was_dle_ = limits_.with_bcc && on_line_.back() == dle;
  if (is_port_open_ && !begins_with_second_stx) attempts_.on_block(block_.data(), now);
  if (begins_with_second_stx) attempts_.forget();
  enter(State::awaits_verdict, now);
  listener_.on_moment(Side::pc, Moment::complete);
}

// Data with 10 03, if that is not doubled, looks like the end of a block with a wrong BCC.
void StationMonitor::report_bad_bcc(bool more_follows) {
  Diagnosis diagnosis = *std::move(bad_bcc_);
  bad_bcc_.reset();
  if (more_follows) diagnosis = {&rules::dle_not_doubled, "sent a single DLE in the data"};
  report_even_in_doubt(*diagnosis.rule, std::move(diagnosis.deed));
}

void StationMonitor::judge_stalled_block(Time now) {
  // It has crossed our DLE, and is no part of a block.
  if (on_line_.size() == 1 && is_handshake(on_line_.front())) return lose_track();
  if (std::optional<Diagnosis> diagnosis = diagnose_unfinished(block_, on_line_))
    return report(*std::move(diagnosis));
  if (now - since_ < limits_.char_timeout) return;
  report(rules::gap,
         fmt::format("sent nothing for {} {}, and ZVZ is {}", show_duration(now - since_),
                     on_line_.empty() ? "after the DLE that invited its block"
                                      : "in the middle of its block",
                     show_duration(limits_.char_timeout)));
}

void StationMonitor::hear_during_block(Character character, Time now) {
  if (state_ == State::straying && character.is(dle)) {
    if (last_sent_ != stx) return;
    judge_stray_bytes();
    return begin_sending(State::sending, now);
  }
  if (state_ == State::straying) {
    // The answer to its STX may come in the middle of a block that has not waited for it.
    if (now - since_ < limits_.char_timeout && settings_.has_times && last_sent_ != stx) return;
    judge_stray_bytes();
  } else {
    if (now - since_ >= limits_.char_timeout || !settings_.has_times) judge_stalled_block(now);
    if (!on_line_.empty()) tell_telegram(Side::pc, false, false);
  }
  lose_track();
  enter(State::idle, now);
}

void StationMonitor::judge_stray_bytes() {
  if (std::ranges::all_of(on_line_, is_handshake)) return lose_track();
  listener_.on_telegram({Side::pc, on_line_, false, false, "no block"});
  const std::string bytes = show_bytes(on_line_, 12);
  if (has_sent_a_block_)
    return report(rules::no_handshake, "sent bytes outside any block: " + bytes);
  const std::string_view guess = guess_protocol(on_line_);
  report(rules::not_3964,
         fmt::format("sent no 3964 block, but {}{}: {}",
                     guess.empty() ? "other bytes" : "what looks like ", guess, bytes));
}

void StationMonitor::hear_verdict(Character character, Time now) {
  const bool is_accepted = character.is(dle);
  tell_telegram(Side::pc, true, is_accepted);
  if (is_accepted) {
    attempts_.on_accepted();
    has_failed_telegram_ = false;
  } else if (character.is(nak)) {
    attempts_.on_refusal(now);
  } else {
    lose_track();
  }
  enter(State::idle, now);
}

}  // namespace si2emu::drivers::p3964
