#pragma once

#include "drivers/driver.hpp"

namespace si2emu::drivers::framed {

struct Settings {
  Bytes start;
  Bytes end;
  Duration char_timeout = 250ms;
  bool obeys_xoff = false;
};

// What it reports to `Host::receive_failed`.
inline constexpr Code damaged = 0x03;
inline constexpr Code too_long = 0x07;

/// Telegrams between up to two start and two end characters, with no checksum. With neither, that
/// is plain ASCII.
///
/// - What comes before the start is ignored.
/// - A pause ends a telegram if there are no end characters, and else drops it.
/// - A damaged telegram is read to its end, and reported in place of its data.
class FramedDriver final : public Driver {
 public:
  FramedDriver(Settings settings, Link& link, Host& host)
      : settings_(std::move(settings)), link_(link), host_(host) {}

  bool accepts_job() const override { return !job_; }
  void send(Job job, Time now) override;
  void receive(Character character, Time now) override;
  void transmitter_empty(Time now) override;
  Time deadline() const override { return timeout_; }
  void advance(Time now) override;

 private:
  void on_flow_control(bool stops);
  void go_on_sending();
  void finish_telegram();
  void clear();

  const Settings settings_;
  Link& link_;
  Host& host_;

  std::optional<JobId> job_;
  Bytes unsent_;  // It includes what is on the line now.
  bool is_sending_ = false;
  bool is_stopped_ = false;

  std::size_t start_seen_ = 0;
  Bytes data_;
  Code error_ = ok;
  Time timeout_ = never;
};

}  // namespace si2emu::drivers::framed
