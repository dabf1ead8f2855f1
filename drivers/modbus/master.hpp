#pragma once

#include "drivers/driver.hpp"
#include "drivers/modbus/settings.hpp"

namespace si2emu::drivers::modbus {

/// What it reports to `Host::receive_failed`, in place of an answer.
enum MasterError : Code {
  no_data = 1,
  data_lost,
  frame_overflow,
  frame_incomplete,
  frame_fault,
  frame_start
};

/// Sends each job as a request, and gives its host the answer or an error. It never repeats.
///
/// - A job is over when its request has been sent. The next waits until the answer is over too.
/// - Nothing is awaited after a broadcast. What comes unasked is ignored.
class Master final : public Driver {
 public:
  Master(const Settings& settings, Link& link, Host& host)
      : settings_(settings), link_(link), host_(host), reader_(settings.framing) {}

  bool accepts_job() const override { return state_ == State::idle; }
  /// The message must have two bytes or more.
  void send(Job job, Time now) override;
  void receive(Character character, Time now) override;
  void transmitter_empty(Time now) override;
  Time deadline() const override { return deadline_; }
  void advance(Time now) override;

 private:
  enum class State { idle, sending, waiting, pausing };

  void finish_answer();

  const Settings settings_;
  Link& link_;
  Host& host_;
  State state_ = State::idle;
  JobId job_ = 0;
  bool is_broadcast_ = false;
  FrameReader reader_;
  Time deadline_ = never;
};

}  // namespace si2emu::drivers::modbus
