#include "drivers/l1/master.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

namespace si2emu::drivers::l1 {
namespace {

// Appendix E.
constexpr Duration time_per_turn = 20ms;
constexpr Duration time_per_byte = 1800us;
constexpr Duration time_for_cross_traffic = 20ms;
constexpr Duration shortest_point_to_point_cycle = 100ms;

constexpr int misses_to_fail = 3;
// For the first character of an answer and for each further one. A PC program may be the slave of
// a point-to-point link, and gets all the time that the cycle leaves.
constexpr Duration patience_on_bus = 12ms;
constexpr Duration patience_point_to_point = 90ms;
constexpr Duration longest_answer = 300ms;

Duration time_for(const std::optional<Message>& message) {
  return message ? time_per_byte * std::ssize(message->data) : Duration{};
}

}  // namespace

Master::Master(Topology topology, Link& link, Owner& owner)
    : topology_(topology), link_(link), owner_(owner) {}

void Master::set_lists(Bytes polling, Bytes alarm) {
  polling_list_ = std::move(polling);
  alarm_list_ = std::move(alarm);
  polls_ = 0;
  for (Byte slave = 1; slave <= last_slave; ++slave) {
    if (std::ranges::count(polling_list_, slave) == 0) slaves_[slave].state = SlaveState::unknown;
  }
  if (phase_ == Phase::resting && deadline_ == never) deadline_ = at_once;
}

void Master::send(Job job) {
  const Byte target = *std::exchange(job.message.station, master_station);
  if (target == broadcast_station) {
    const bool has_room = broadcasts_.size() < max_queued;
    if (has_room) broadcasts_.push_back(std::move(job.message));
    if (phase_ == Phase::resting && deadline_ == never) deadline_ = at_once;
    return owner_.finished(job.id, has_room);
  }
  Peer& peer = slaves_[target];
  if (peer.state == SlaveState::failed || peer.parcels.size() >= max_queued) {
    return owner_.finished(job.id, false);
  }
  peer.parcels.push_back({std::move(job.message), job.id});
}

void Master::advance(Time now) {
  if (phase_ == Phase::resting) return begin_turn(now);
  on_silence();
  end_turn(now);
}

void Master::begin_turn(Time now) {
  deadline_ = never;
  damaged_ = false;
  turn_ends_ = now + time_per_turn;
  earliest_end_ = topology_ == Topology::point_to_point ? now + shortest_point_to_point_cycle : now;
  if (!broadcasts_.empty()) {
    turn_ends_ += time_for(broadcasts_.front());
    phase_ = Phase::closing;
    transmit(link_, {.kind = Frame::Kind::broadcast,
                     .slave = broadcast_station,
                     .running = owner_.is_running(),
                     .message = broadcasts_.front()});
    broadcasts_.pop_front();
  } else if (!express_turns_.empty()) {
    poll(Frame::Kind::poll, express_turns_.front());
    express_turns_.pop_front();
  } else if (alarm_poll_is_next_ && !alarm_list_.empty()) {
    alarm_poll_is_next_ = false;
    poll(Frame::Kind::alarm_poll, alarm_list_[alarm_polls_++ % alarm_list_.size()]);
  } else if (!polling_list_.empty()) {
    poll(Frame::Kind::poll, polling_list_[polls_++ % polling_list_.size()]);
    alarm_poll_is_next_ = true;
  } else {
    alarm_poll_is_next_ = false;
  }
}

void Master::poll(Frame::Kind kind, Byte slave) {
  Peer& peer = slaves_[slave];
  Frame frame{.kind = kind,
              .slave = slave,
              .running = owner_.is_running(),
              .command_run = peer.command_run};
  // A start clears the slave's coordination bytes, so messages wait until it is over.
  const bool will_start = peer.command_run.value_or(false) && peer.state != SlaveState::running;
  if (kind == Frame::Kind::poll && peer.session.is_synchronised() && !peer.parcels.empty() &&
      !will_start) {
    frame.message = peer.parcels.front().message;
  }
  peer.session.stamp(frame);
  turn_ends_ += time_for(frame.message);
  polled_ = slave;
  commanded_ = std::exchange(peer.command_run, {});
  phase_ = Phase::polling;
  link_.count(Counter::tries);
  transmit(link_, frame);
}

void Master::transmitter_empty(Time now) {
  if (phase_ == Phase::closing) return end_turn(now);
  if (phase_ != Phase::polling) return;
  phase_ = Phase::listening;
  latest_answer_ = now + longest_answer;
  deadline_ = now + patience();
}

Duration Master::patience() const {
  return topology_ == Topology::bus ? patience_on_bus : patience_point_to_point;
}

void Master::receive(Character character, Time now) {
  const FrameReader::Result result = reader_.add(character);
  if (phase_ == Phase::listening) deadline_ = std::min(now + patience(), latest_answer_);
  if (result == FrameReader::Result::damaged) {
    link_.explain("damaged frame", Level::error);
    link_.count(Counter::receive_errors);
    damaged_ = true;
  }
  if (result != FrameReader::Result::complete) return;
  const Frame& frame = reader_.frame();
  explain(link_, frame);
  if (phase_ != Phase::listening || frame.kind != Frame::Kind::answer || frame.slave != polled_)
    return;
  damaged_ = false;
  on_answer(frame);
  if (phase_ == Phase::listening) end_turn(now);
}

void Master::on_answer(const Frame& answer) {
  Peer& peer = slaves_[polled_];
  if (peer.state == SlaveState::failed) link_.note(fmt::format("slave {} is back", polled_));
  peer.state = answer.running ? SlaveState::running : SlaveState::stopped;
  peer.misses = 0;
  if (!peer.session.is_synchronised()) return peer.session.restart(answer.sync);
  peer.session.offer_declined();
  if (answer.sync) return restart_session(polled_);

  if (const Session::Outcome outcome = peer.session.outcome_in(answer);
      outcome != Session::Outcome::waiting) {
    finish_parcel(peer, outcome == Session::Outcome::delivered);
  }
  if (!answer.message) return;
  turn_ends_ += time_for(answer.message);
  if (peer.session.has_new_message(answer) && !peer.awaits_relay) route(polled_, *answer.message);
  // A receipt that confirms nothing tells the slave that its message was not taken. That would be
  // untrue while we are still carrying the message to another slave, so it gets no receipt yet.
  if (peer.awaits_relay) return;
  Frame receipt{.kind = Frame::Kind::receipt, .slave = polled_, .running = owner_.is_running()};
  peer.session.stamp(receipt);
  phase_ = Phase::closing;
  deadline_ = never;
  transmit(link_, receipt);
}

void Master::route(Byte source, Message message) {
  Peer& sender = slaves_[source];
  const Byte target = *std::exchange(message.station, source);
  const bool on_bus = topology_ == Topology::bus;
  message.express = message.express && on_bus;
  if (target == master_station || (target == broadcast_station && on_bus)) {
    if (!owner_.take(message)) return;
    if (target == broadcast_station) broadcasts_.push_back(std::move(message));
    return sender.session.confirm(true);
  }
  if (!on_bus || target == source || std::ranges::count(polling_list_, target) == 0 ||
      slaves_[target].state == SlaveState::failed) {
    return sender.session.confirm(false);
  }
  if (slaves_[target].parcels.size() >= max_queued) return;
  turn_ends_ += time_for_cross_traffic;
  if (message.express) express_turns_.push_back(target);
  sender.awaits_relay = true;
  slaves_[target].parcels.push_back({.message = std::move(message), .source_waits = true});
}

void Master::on_silence() {
  Peer& peer = slaves_[polled_];
  link_.count(Counter::timeouts);
  if (!peer.command_run) peer.command_run = commanded_;
  if (peer.state == SlaveState::failed || ++peer.misses < misses_to_fail) return;
  link_.note(fmt::format("slave {} has failed", polled_), Level::error);
  peer.state = SlaveState::failed;
  peer.command_run.reset();
  restart_session(polled_);
  while (!peer.parcels.empty()) finish_parcel(peer, false);
}

void Master::end_turn(Time now) {
  phase_ = Phase::resting;
  deadline_ = std::max({now, turn_ends_, earliest_end_});
  owner_.turn_ended(damaged_);
}

void Master::restart_session(Byte slave) {
  Peer& peer = slaves_[slave];
  if (peer.session.may_have_arrived()) finish_parcel(peer, false);
  peer.session.restart(false);
  if (!peer.awaits_relay) return;
  peer.awaits_relay = false;
  // The slave reports that message as failed. Its confirmation would be taken for the next one's.
  for (Peer& other : slaves_) {
    for (Parcel& parcel : other.parcels) {
      if (parcel.message.station == slave) parcel.source_waits = false;
    }
  }
}

void Master::finish_parcel(Peer& peer, bool delivered) {
  const Parcel parcel = std::move(peer.parcels.front());
  peer.parcels.pop_front();
  if (parcel.job) owner_.finished(*parcel.job, delivered);
  if (!parcel.source_waits) return;
  Peer& source = slaves_[*parcel.message.station];
  source.awaits_relay = false;
  source.session.confirm(delivered);
}

}  // namespace si2emu::drivers::l1
