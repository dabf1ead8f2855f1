#include "drivers/p3964/monitor.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "drivers/p3964/codes.hpp"
#include "drivers/p3964/hardships.hpp"
#include "drivers/p3964/rules.hpp"

namespace si2emu::drivers::p3964 {
namespace {

// A program that closes the port sooner than this has not waited for the answer at all.
constexpr Duration shortest_timeout = 100ms;

Duration time_for_all_tries(const MonitorSettings& settings) {
  const Settings& plc = settings.plc;
  return std::max(plc.connect_tries, plc.send_tries) *
         std::max(plc.ack_timeout, settings.own_ack_timeout.value_or(0s));
}

}  // namespace

MonitorMaker monitor_for(const MonitorSettings& settings) {
  return [settings](MonitorListener& listener) {
    return std::make_unique<StationMonitor>(settings, listener);
  };
}

StationMonitor::StationMonitor(const MonitorSettings& settings, MonitorListener& listener)
    : Monitor(listener),
      settings_(settings),
      patience_(time_for_all_tries(settings) + 5s),
      attempts_(limits_,
                [this](const Rule& rule, std::string deed) { report(rule, std::move(deed)); }),
      block_(limits_.with_bcc) {}

void StationMonitor::heard(Character character, Time now) {
  if (bad_bcc_ && settings_.is_log) report_bad_bcc(false);
  if (character.is_break()) {
    lose_track();
    return enter(State::idle, now);
  }
  switch (state_) {
    case State::owes_go_ahead:
    case State::owes_verdict:
      // Without times, it is the sender's next try that shows a timeout.
      judge_missing_answer(
          settings_.has_times ? now - since_ >= limits_.ack_timeout : character.is(control::stx),
          now);
      [[fallthrough]];
    case State::idle:
    case State::noisy: hear_while_idle(character, now); break;
    case State::receiving: hear_block(character, now); break;
    case State::awaits_go_ahead:
    case State::must_give_way: hear_answer_to_stx(character, now); break;
    case State::sending:
    case State::straying: hear_during_block(character, now); break;
    case State::awaits_verdict: hear_verdict(character, now); break;
  }
  last_heard_ = character;
}

void StationMonitor::sent(Byte value, bool follows_at_once, Time now) {
  unanswered_since_ = never;
  may_be_in_cut_block_ = false;
  if (bad_bcc_) report_bad_bcc(follows_at_once && value != control::stx);
  const bool doubles_bcc = bcc_was_dle_ && value == control::dle && follows_at_once &&
                           (state_ == State::awaits_verdict || state_ == State::idle);
  bcc_was_dle_ = false;
  if (doubles_bcc)
    return report(rules::wrong_bcc, "sent the BCC 10 twice: it is doubled like data");
  switch (state_) {
    case State::awaits_verdict:
      tell_telegram(Side::pc, true, false);
      enter(State::idle, now);
      [[fallthrough]];
    case State::idle:
    case State::noisy: send_while_idle(value, now); break;
    case State::owes_go_ahead:
      // Its NAK has crossed an earlier STX, which this DLE answers. So it takes the last STX for
      // data.
      if (value == control::dle && follows_at_once && last_sent_ == control::nak) lose_track();
      answer_stx(value, now);
      break;
    case State::receiving: answer_unfinished_block(value, now); break;
    case State::owes_verdict: answer_block(value, now); break;
    case State::awaits_go_ahead:
    case State::must_give_way: send_while_connecting(value, now); break;
    case State::sending:
    case State::straying: send_block(value, follows_at_once, now); break;
  }
  last_sent_ = value;
}

std::size_t StationMonitor::storable(Side from, ByteView bytes, Duration spacing) const {
  const bool is_within_block =
      state_ == (from == Side::pc ? State::sending : State::receiving) && block_.size() > 0;
  if (!is_within_block || bad_bcc_ || is_near_limit(spacing, limits_.char_timeout)) return 0;
  return block_.plain_length(bytes);
}

void StationMonitor::store(Side from, ByteView bytes, Time now) {
  since_ = now;
  block_.add_plain(bytes);
  if (from == Side::plc) {
    last_heard_ = {bytes.back()};
  } else {
    append(on_line_, bytes);
    last_sent_ = bytes.back();
  }
}

void StationMonitor::lose_track() {
  is_in_doubt_ = true;
  attempts_.lose_count(state_ == State::sending ? block_.data() : ByteView{});
}

void StationMonitor::port_opened() {
  is_port_open_ = true;
  enter(State::idle, since_);
}

void StationMonitor::input_emptied() {
  lose_track();
  enter(State::idle, since_);
}

// A program may open the port again for its next try, so a failed telegram is not concluded yet.
void StationMonitor::port_closed(Time now) {
  judge_waiting(now);
  const bool has_failed = attempts_.was_refused() || !attempts_.owes_repetition() ||
                          now - attempts_.last_activity() >= shortest_timeout;
  const bool is_sending = state_ == State::sending || state_ == State::straying;
  if (attempts_.is_active() && has_failed && !is_sending) {
    has_failed_telegram_ = true;
  } else {
    attempts_.forget();
  }
  is_port_open_ = false;
  unanswered_since_ = never;
}

void StationMonitor::finish(Time now) {
  if (bad_bcc_) report_bad_bcc(false);
  if (is_port_open_) judge_waiting(now);
  if (state_ == State::straying) judge_stray_bytes();
  if (state_ == State::sending && !on_line_.empty()) tell_telegram(Side::pc, false, false);
  if (state_ == State::awaits_verdict) tell_telegram(Side::pc, true, false);
  const bool has_been_long = now - attempts_.last_activity() > patience_ / 2;
  if (is_port_open_ ? has_been_long : has_failed_telegram_) attempts_.conclude();
  enter(State::idle, now);
}

bool StationMonitor::is_sending() const {
  const bool is_connecting = state_ == State::awaits_go_ahead && !attempts_.is_active();
  return !is_in_doubt_ && (state_ == State::sending || is_connecting);
}

// For when no further character comes to show how long it has been.
void StationMonitor::judge_waiting(Time now) {
  const Duration waited = now - since_;
  if ((state_ == State::owes_go_ahead || state_ == State::owes_verdict) &&
      waited >= limits_.ack_timeout) {
    judge_missing_answer(true, now);
  } else if (state_ == State::must_give_way && waited >= limits_.ack_timeout) {
    report(rules::conflict, "did not give way when its STX crossed the PLC's");
  } else if (state_ == State::sending && waited > limits_.char_timeout) {
    judge_stalled_block(now);
  } else if (state_ == State::noisy && waited >= limits_.ack_timeout) {
    report(rules::no_nak, "did not answer noise with NAK");
    enter(State::idle, now);
  } else if (state_ == State::receiving &&
             waited >= limits_.char_timeout + limits_.ack_timeout / 2) {
    report(rules::no_nak, "did not answer a block that was cut short with NAK");
  }
}

Time StationMonitor::deadline() const {
  if (bad_bcc_) return since_ + limits_.char_timeout;
  // A long block on a slow line takes longer than all tries.
  const bool is_in_block = state_ == State::sending || state_ == State::receiving;
  Time waiting_since = unanswered_since_;
  if (attempts_.is_active())
    waiting_since = std::min(waiting_since, is_in_block ? since_ : attempts_.last_activity());
  return waiting_since == never ? never : waiting_since + patience_;
}

void StationMonitor::advance(Time now) {
  if (bad_bcc_) return report_bad_bcc(false);
  if (is_port_open_) judge_waiting(now);
  const std::string limit = show_duration(patience_);
  if (unanswered_since_ != never && unanswered_since_ + patience_ <= now) {
    unanswered_since_ = never;
    return report_even_in_doubt(rules::hang, "neither answered the PLC nor exited within " + limit);
  }
  const bool hangs = is_port_open_ && !is_in_doubt_ && attempts_.owes_repetition() &&
                     !attempts_.said_nak() && last_heard_.value != control::stx;
  const std::string deed = fmt::format("neither repeated {} nor exited within {}",
                                       name_of(attempts_.last_part()), limit);
  has_failed_telegram_ = attempts_.is_active();
  // Without an answer, it may well be waiting still, and has then given nothing up.
  if (hangs && !attempts_.was_refused()) attempts_.forget();
  attempts_.conclude();
  if (hangs) report_even_in_doubt(rules::hang, deed);
  if (state_ == State::awaits_verdict) tell_telegram(Side::pc, true, false);
  if (state_ == State::awaits_verdict || state_ == State::awaits_go_ahead) enter(State::idle, now);
}

void StationMonitor::enter(State state, Time now) {
  state_ = state;
  since_ = now;
}

void StationMonitor::tell_telegram(Side from, bool is_complete, bool is_accepted) {
  const bool is_sound = is_complete && block_.error() == ok;
  if (is_sound && is_accepted && is_in_doubt_) {
    is_in_doubt_ = false;
    attempts_.lose_count();
  }
  listener_.on_telegram(
      {from, block_.data(), is_sound, is_accepted, describe_fault(block_, is_complete)});
}

void StationMonitor::report(const Rule& rule, std::string deed) {
  if (!is_in_doubt_) report_even_in_doubt(rule, std::move(deed));
}

void StationMonitor::report_even_in_doubt(const Rule& rule, std::string deed) {
  if (rule.is_error()) is_in_doubt_ = true;
  listener_.on_finding(rule, std::move(deed));
}

std::vector<Hardship> StationMonitor::hardships() const {
  return hardships_for(limits_, time_for_all_tries(settings_));
}

}  // namespace si2emu::drivers::p3964
