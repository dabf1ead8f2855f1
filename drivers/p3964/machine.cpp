#include "drivers/p3964/machine.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "base/text.hpp"
#include "drivers/p3964/codes.hpp"

namespace si2emu::drivers::p3964 {

using control::dle;
using control::nak;
using control::stx;

Machine::Machine(const Settings& settings, Link& link, Host& host)
    : settings_(settings), link_(link), host_(host), block_(settings.with_bcc) {}

// Events

void Machine::send(Job job, Time /*now*/) {
  job_ = ActiveJob{job.id, std::move(job.message.data)};
  if (in_break_) return finish_job(kbs::line_break);
  if (state_ == State::idle) become_idle();
}

void Machine::receive(Character character, Time now) {
  if (character.is_break()) {
    in_break_ = character.mark == Character::Mark::break_begins;
    if (in_break_) on_break();
    return;
  }
  switch (state_) {
    case State::idle:
    case State::noisy: return on_character_while_idle(character, now);
    case State::receiving: return on_block_character(character, now);
    case State::connecting: return on_answer_to_stx(character);
    case State::sending:
    case State::interrupted: return on_character_while_sending(character, now);
    case State::awaiting_ack: return on_answer_to_block(character);
  }
}

std::size_t Machine::storable(ByteView bytes, Duration spacing) const {
  if (state_ != State::receiving || spacing >= settings_.char_timeout || block_.size() >= room_)
    return 0;
  return std::min(block_.plain_length(bytes), room_ - block_.size());
}

void Machine::store(ByteView bytes, Time now) {
  block_.add_plain(bytes);
  enter(State::receiving, now + settings_.char_timeout);
}

void Machine::transmitter_empty(Time now) {
  if (state_ == State::sending) {
    state_ = State::awaiting_ack;
    host_.job_data_sent();
  }
  if (timeout_once_sent_) enter(state_, now + *timeout_once_sent_);
}

// A job can be left waiting while idle: by a fault that holds it back, and is then cleared.
Time Machine::deadline() const {
  if (state_ == State::idle && may_start_job()) return at_once;
  return std::min(timeout_, repetition_.deadline);
}

void Machine::advance(Time now) {
  if (state_ == State::idle && may_start_job()) return become_idle();
  if (timeout_ <= now) return on_timeout(now);
  link_.count(Counter::timeouts);
  link_.note("no repetition within BWZ", Level::error);
  repetition_.error = worse(repetition_.error, kbe::block_wait_over);
  stop_waiting_for_repetition();
  if (state_ == State::idle) become_idle();
}

void Machine::on_timeout(Time now) {
  if (state_ == State::noisy) {
    send_nak("that was no STX");
    if (repetition_.error == ok) {
      host_.receive_failed(kbe::no_stx);
    } else {
      repetition_.error = worse(repetition_.error, kbe::no_stx);
    }
    return become_idle();
  }
  if (state_ == State::interrupted) {
    send_nak("the block was interrupted");
    return send_failed(kbs::interrupted);
  }
  link_.count(Counter::timeouts);
  if (state_ == State::receiving) {
    link_.explain("no further character within ZVZ", Level::error);
    if (!job_ || !job_->met_stx || !block_.holds_only_dle()) {
      return refuse_block(worse(block_.error(), kbe::char_timeout), now);
    }
    send_nak("both stations gave way");
    return connect_failed(kbs::both_low);
  }
  link_.note("no answer within QVZ", Level::warning);
  if (state_ == State::awaiting_ack) return send_failed(kbs::block_unanswered);
  connect_failed(job_->met_stx ? kbs::both_high : kbs::start_unanswered);
}

void Machine::on_break() {
  if (state_ == State::idle || state_ == State::noisy || state_ == State::receiving) {
    repetition_.error = worse(repetition_.error, kbe::line_break);
    stop_waiting_for_repetition();
  } else {
    link_.withdraw();
    send_nak("BREAK");
  }
  if (job_) return finish_job(kbs::line_break);
  become_idle();
}

// Sending

void Machine::send_stx() {
  const bool is_retry = job_->connect_try > 1 || job_->send_try > 1;
  link_.count(Counter::tries);
  if (is_retry) link_.count(Counter::retries);
  std::string meaning = "STX";
  if (job_->connect_try > 1) {
    meaning += fmt::format(", try {} of {}", job_->connect_try, settings_.connect_tries);
  } else if (is_retry) {
    meaning += fmt::format(", to send the block again: try {} of {}", job_->send_try,
                           settings_.send_tries);
  }
  link_.transmit_one(stx, meaning, is_retry ? Level::warning : Level::normal);
  job_->met_stx = false;
  nak_is_last_sent_ = false;
  enter_after_transmitting(State::connecting, settings_.ack_timeout);
}

void Machine::on_answer_to_stx(Character character) {
  if (character.is(dle)) {
    link_.explain("DLE: go ahead");
    return send_block();
  }
  if (!character.is(stx)) {
    explain_unwanted(character, "instead of DLE");
    return connect_failed(kbs::start_refused);
  }
  link_.count(Counter::conflicts);
  job_->met_stx = true;
  link_.explain(settings_.high_priority ? "STX: conflict, and the receiver has high priority"
                                        : "STX: conflict, and the receiver gives way",
                Level::warning);
  if (!settings_.high_priority) on_stx();
}

void Machine::send_block() {
  if (const auto fault = link_.take_fault(ProtocolFault::other_data)) fault->edit(job_->data);
  Bytes block = encode_block(job_->data, settings_.with_bcc);
  std::string meaning = "block of " + count_of(job_->data.size(), "byte");
  Level level = Level::normal;
  if (link_.fault_due(ProtocolFault::cut_block)) {
    block.resize((job_->data.size() + 1) / 2);
    meaning += ", cut short";
    level = Level::warning;
  } else if (const auto fault = settings_.with_bcc ? link_.take_fault(ProtocolFault::wrong_checksum)
                                                   : std::nullopt) {
    block = encode_bad_block(job_->data, fault->edit);
    meaning += ", BCC wrong";
    level = Level::warning;
  }
  link_.transmit(block, meaning, level);
  nak_is_last_sent_ = false;
  enter_after_transmitting(State::sending, settings_.ack_timeout);
}

void Machine::on_character_while_sending(Character character, Time now) {
  explain_unwanted(character, "during the block");
  link_.withdraw();
  if (state_ == State::sending && character.is(nak)) return send_failed(kbs::interrupted);
  enter(State::interrupted, now + settings_.char_timeout);
}

void Machine::on_answer_to_block(Character character) {
  if (character.is(dle)) {
    link_.explain("DLE: block accepted");
    return finish_job(ok);
  }
  explain_unwanted(character, "instead of DLE");
  send_failed(kbs::block_refused);
}

void Machine::connect_failed(Code code) {
  if (job_->connect_try++ < settings_.connect_tries) return send_stx();
  if (!nak_is_last_sent_) send_nak("giving up");
  finish_job(code);
}

void Machine::send_failed(Code code) {
  job_->connect_try = 1;
  if (job_->send_try++ < settings_.send_tries) return send_stx();
  if (!nak_is_last_sent_) send_nak("giving up");
  finish_job(code);
}

void Machine::finish_job(Code code) {
  const JobId id = job_->id;
  job_.reset();
  become_idle();
  host_.job_finished(id, code);
}

// Receiving

void Machine::on_character_while_idle(Character character, Time now) {
  if (state_ == State::idle && character.is(stx)) {
    if (!link_.fault_due(ProtocolFault::conflict)) {
      link_.explain("STX");
      return on_stx();
    }
    link_.explain("STX, to be crossed on purpose", Level::warning);
    withheld_answer_ = true;
    return become_idle();
  }
  withheld_answer_ = false;  // The partner no longer waits for it.
  explain_unwanted(character, state_ == State::idle ? "while idle" : "before the line is quiet");
  // Answering NAK with NAK would keep two idle stations at it for ever.
  if (character.is(nak) || character.is(stx)) return;
  enter(State::noisy, settings_.refuses_noise_at_once ? now : now + settings_.char_timeout);
}

void Machine::on_stx() {
  withheld_answer_ = false;
  const Room room = host_.room();
  if (link_.fault_due(ProtocolFault::ignore_start)) return;
  if (link_.fault_due(ProtocolFault::refuse_start)) return send_nak("refusing STX");
  if (room.telegrams == 0) {
    host_.flag_newest(kbe::too_many);
    return send_nak("the input buffer holds 100 telegrams");
  }
  if (room.bytes == 0) {
    host_.receive_failed(kbe::buffer_full);
    return send_nak("the input buffer is full");
  }
  link_.transmit_one(dle, "DLE: go ahead");
  block_.restart();
  room_ = room.bytes;
  repetition_.deadline = never;
  enter_after_transmitting(State::receiving, settings_.char_timeout);
}

void Machine::on_block_character(Character character, Time now) {
  const bool complete = block_.add(character);
  if (block_.size() > room_) {
    room_ = host_.room().bytes;
    if (block_.size() > room_) block_.fail(kbe::buffer_full);
  }
  if (complete) return finish_block(now);
  enter(State::receiving, now + settings_.char_timeout);
}

void Machine::finish_block(Time now) {
  link_.explain(block_.describe(), block_.error() == ok ? Level::normal : Level::error);
  if (block_.error() != ok) return refuse_block(block_.error(), now);
  repetition_ = {};
  if (link_.fault_due(ProtocolFault::refuse_block)) {
    send_nak("refusing the block");
  } else if (!link_.fault_due(ProtocolFault::ignore_block)) {
    link_.transmit_one(dle, "DLE: block accepted");
    if (block_.size() == 0) {
      host_.receive_failed(kbe::empty_block);
    } else {
      host_.received({block_.take_data()}, ok);
    }
  }
  become_idle();
}

void Machine::refuse_block(Code code, Time now) {
  repetition_.error = code;  // Only the last try counts.
  send_nak(fmt::format("bad block, try {} of {}", ++repetition_.bad_tries, settings_.send_tries));
  if (repetition_.bad_tries < settings_.send_tries) {
    repetition_.deadline = now + settings_.block_wait;
  } else {
    stop_waiting_for_repetition();
  }
  become_idle();
}

void Machine::stop_waiting_for_repetition() {
  host_.receive_failed(std::exchange(repetition_, {}).error);
}

// Both directions

// Not while the partner owes us a block, or while our STX is kept for a forced conflict.
bool Machine::may_start_job() const {
  return job_ && repetition_.error == ok &&
         (withheld_answer_ || !link_.fault_armed(ProtocolFault::conflict));
}

void Machine::become_idle() {
  enter(State::idle, never);
  if (!may_start_job()) return;
  send_stx();
  if (!withheld_answer_) return;
  withheld_answer_ = false;
  link_.count(Counter::conflicts);
  job_->met_stx = true;
  if (!settings_.high_priority) on_stx();
}

void Machine::enter(State state, Time timeout) {
  state_ = state;
  timeout_ = timeout;
  timeout_once_sent_.reset();
}

void Machine::enter_after_transmitting(State state, Duration timeout) {
  enter(state, never);
  timeout_once_sent_ = timeout;
}

void Machine::send_nak(std::string_view reason) {
  link_.count(Counter::naks_sent);
  link_.transmit_one(nak, fmt::format("NAK: {}", reason), Level::error);
  nak_is_last_sent_ = true;
}

void Machine::explain_unwanted(Character character, std::string_view when) {
  if (character.is(nak)) link_.count(Counter::naks_received);
  const std::string_view name = character.damaged() ? "" : control_name(character.value);
  link_.explain(fmt::format("{} {}", name.empty() ? "stray character" : name, when), Level::error);
}

}  // namespace si2emu::drivers::p3964
