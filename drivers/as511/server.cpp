#include "drivers/as511/server.hpp"

#include <utility>

#include <fmt/core.h>

#include "base/text.hpp"

namespace si2emu::drivers::as511 {
namespace {

using control::dle;
using control::stx;

constexpr Byte acknowledgement[] = {dle, control::ack};
constexpr Byte negative_acknowledgement[] = {dle, control::nak};

std::string meaning_of(ByteView payload) {
  switch (payload[0]) {
    case reply::accepted: return "accepted";
    case reply::refused: return "refused";
    case reply::finished: return "job finished";
    case reply::failed: return "job failed";
    case reply::send_block: return "ready for the block";
    case reply::armed: return "status armed";
    default: return "reply of " + count_of(payload.size(), "byte");
  }
}

}  // namespace

Server::Server(Interface interface, Link& link, PlcAccess& plc)
    : interface_(interface), link_(link), session_{plc} {}

void Server::receive(Character character, Time now) {
  if (character.mark != Character::Mark::none) {
    if (state_ != State::idle) drop_job(character.is_break() ? "BREAK" : "damaged character");
    return;
  }
  if (state_ == State::idle && character.value != stx) return;
  deadline_ = now + job_timeout;
  ends_in_stx_ = false;
  if (state_ == State::parameters || state_ == State::block)
    return on_payload(character.value, now);
  if (character.value == stx) return begin_job();
  if (state_ == State::function) return on_function(character.value);
  if (state_ == State::block_start) return drop_job("STX was expected");
  on_acknowledgement(character.value);
}

void Server::give_way() {
  if (state_ != State::idle && state_ != State::parameters && state_ != State::block) become_idle();
}

void Server::begin_job() {
  const bool is_block = state_ == State::block_start;
  link_.explain(is_block                ? "STX: the block"
                : state_ == State::idle ? "STX"
                                        : "STX: the last job is given up",
                is_block || state_ == State::idle ? Level::normal : Level::warning);
  if (state_ != State::idle) link_.withdraw();
  frames_.clear();
  after_dle_ = false;
  if (!acknowledge(ProtocolFault::refuse_start, ProtocolFault::ignore_start, "go ahead")) return;
  if (is_block) return await_payload(State::block);
  state_ = State::function;
}

void Server::on_function(Byte code) {
  const bool follows_dle = after_dle_;
  after_dle_ = code == dle && !follows_dle;
  if (after_dle_) return;
  if (follows_dle && code != dle) return drop_job("a function code was expected");
  function_ = find_function(code);
  has_items_ = function_ != nullptr && (function_->traits & Function::has_items) != 0;
  if (function_ != nullptr && (function_->traits & Function::is_short) != 0)
    return await_payload(State::parameters);

  const std::string refusal =
      function_ != nullptr ? refusal_of(*function_, interface_, session_.plc) : "it is unknown";
  const std::string name =
      function_ != nullptr ? std::string(function_->name) : fmt::format("function {:02X}H", code);
  if (refusal.empty()) {
    link_.explain(name);
    frames_ = {{reply::accepted}};
  } else {
    link_.explain(name + " is refused: " + refusal, Level::error);
    link_.count(Counter::receive_errors);
    frames_ = {{reply::refused, 0x02}};
    function_ = nullptr;
  }
  after_frames_ = State::parameters;
  continue_job();
}

void Server::on_acknowledgement(Byte byte) {
  const bool follows_dle = after_dle_;
  after_dle_ = byte == dle && !follows_dle;
  if (after_dle_) return;
  if (byte == control::nak) link_.count(Counter::naks_received);
  if (!follows_dle || byte != control::ack) return drop_job("DLE ACK was expected");
  link_.explain(state_ == State::go_ahead ? "go ahead" : "received");
  if (state_ == State::go_ahead) {
    send_payload();
  } else {
    continue_job();
  }
}

void Server::on_payload(Byte byte, Time now) {
  // A block begins with 00. So the STX before anything else has begun a new job.
  if (state_ == State::block && reader_.payload().empty() && byte != reply::data) {
    state_ = State::function;
    return byte == stx ? begin_job() : on_function(byte);
  }
  const bool takes_none =
      state_ == State::parameters && (function_ == nullptr || function_->parameter_bytes == 0);
  if (byte == stx && takes_none && reader_.payload().empty()) return begin_job();
  switch (reader_.add(byte)) {
    case FrameReader::Result::more:
      ends_in_stx_ = byte == stx;
      if (ends_in_stx_) deadline_ = now + silence_after_stx;
      return;
    case FrameReader::Result::malformed:
      if (byte == stx) return begin_job();
      return refuse_parameters("malformed parameters");
    case FrameReader::Result::complete: break;
  }
  const Bytes& payload = reader_.payload();
  // One client takes any frame behind a block for success, and is put out of step by one before it.
  if (state_ == State::parameters && function_ != nullptr &&
      announces_too_much(*function_, payload, session_.plc))
    return refuse_parameters("there is no room for this block");
  if (!acknowledge(ProtocolFault::refuse_block, ProtocolFault::ignore_block, "received")) return;
  if (state_ == State::block) return conclude(take_block(session_, payload));
  if (function_ == nullptr) return conclude({"parameters, which are ignored"});
  if (payload.size() >= function_->parameter_bytes)
    return conclude(function_->run(session_, payload));
  conclude({std::string(function_->name) + ": parameters are missing", {reply::failed}});
}

void Server::refuse_parameters(const std::string& cause) {
  drop_job(cause);
  link_.count(Counter::naks_sent);
  link_.transmit(negative_acknowledgement, "not received", Level::error);
}

void Server::conclude(Outcome outcome) {
  const bool has_failed = outcome.reply == Bytes{reply::failed};
  const bool awaits_block = outcome.reply == Bytes{reply::send_block};
  link_.explain(std::move(outcome.meaning), has_failed ? Level::error : Level::normal);
  if (function_ != nullptr && !awaits_block)
    link_.count(has_failed ? Counter::receive_errors : Counter::telegrams_received);
  if (!outcome.reply.empty()) frames_.push_back(std::move(outcome.reply));
  if (outcome.finishes) frames_.push_back({reply::finished});
  after_frames_ = awaits_block ? State::block_start : State::idle;
  continue_job();
}

// False if a fault has ended the job instead.
bool Server::acknowledge(ProtocolFault refuse, ProtocolFault ignore, const char* meaning) {
  if (link_.fault_due(refuse)) {
    link_.count(Counter::naks_sent);
    link_.transmit(negative_acknowledgement, "refused on purpose", Level::warning);
  } else if (!link_.fault_due(ignore)) {
    deadline_ = never;
    link_.transmit(acknowledgement, meaning);
    return true;
  }
  become_idle();
  return false;
}

void Server::send_payload() {
  const Bytes payload = std::move(frames_.front());
  frames_.pop_front();
  const Bytes frame = encode(payload);
  state_ = State::receipt;
  deadline_ = never;
  if (payload[0] != reply::data || !link_.fault_due(ProtocolFault::cut_block))
    return link_.transmit(frame, meaning_of(payload));
  link_.transmit(ByteView(frame).first(frame.size() / 2), "reply, cut off on purpose",
                 Level::warning);
}

void Server::continue_job() {
  if (!frames_.empty()) {
    state_ = State::go_ahead;
    deadline_ = never;
    link_.transmit_one(stx, "STX");
  } else if (after_frames_ == State::idle) {
    become_idle();
  } else {
    await_payload(after_frames_);
  }
}

void Server::await_payload(State state) {
  state_ = state;
  reader_ = FrameReader(state == State::parameters && has_items_);
}

void Server::drop_job(const std::string& cause) {
  link_.explain(cause + ": the job is dropped", Level::error);
  link_.count(Counter::receive_errors);
  link_.withdraw();
  become_idle();
}

void Server::become_idle() {
  state_ = State::idle;
  deadline_ = never;
  if (session_.request) session_.plc.request(*session_.request);
  session_.request.reset();
}

void Server::transmitter_empty(Time now) {
  if (state_ != State::idle && deadline_ == never) deadline_ = now + job_timeout;
}

void Server::advance(Time /*now*/) {
  if (ends_in_stx_) {
    ends_in_stx_ = false;
    return begin_job();
  }
  link_.count(Counter::timeouts);
  drop_job("nothing for " + show_duration(job_timeout));
}

}  // namespace si2emu::drivers::as511
