#include "drivers/ascii/stations.hpp"

#include <algorithm>
#include <utility>

#include "drivers/ascii/receiver.hpp"
#include "drivers/ascii/sender.hpp"

namespace si2emu::drivers::ascii {
namespace {

class AsciiDriver final : public Driver {
 public:
  AsciiDriver(Settings settings, Link& link, Host& host)
      : settings_(std::move(settings)),
        link_(link),
        sender_(settings_, link, host),
        receiver_(settings_, link, host) {}

  bool accepts_job() const override { return true; }
  void send(Job job, Time /*now*/) override { sender_.send(job); }
  void transmitter_empty(Time now) override { sender_.transmitter_empty(now); }
  Time deadline() const override { return std::min(sender_.deadline(), receiver_.deadline()); }

  void advance(Time now) override {
    if (sender_.deadline() <= now) sender_.end_pause();
    if (receiver_.deadline() <= now) receiver_.time_out();
  }

  void receiving_allowed(bool allowed, Time /*now*/) override {
    if (!settings_.interprets()) return;
    receiver_.set_xoff_sent(!allowed);
    sender_.send_flow_control(allowed ? control::xon : control::xoff);
  }

  void receive(Character character, Time now) override {
    if (character.is_break()) {
      const bool begins = character.mark == Character::Mark::break_begins;
      sender_.set_break(begins);
      if (begins && !settings_.prints()) receiver_.on_break();
    } else if (settings_.interprets() &&
               (character.is(control::xon) || character.is(control::xoff))) {
      on_flow_control(character.value, now);
    } else if (settings_.prints()) {
      link_.explain("ignored in a printer mode", Level::warning);
    } else if (settings_.interprets() && character.is(control::rub_out)) {
      receiver_.rub_out(now);
    } else {
      receiver_.add(character, now);
    }
  }

 private:
  void on_flow_control(Byte character, Time now) {
    receiver_.keep_waiting(now);
    if (character == control::xon) {
      link_.explain("XON: go on");
      sender_.release();
    } else {
      link_.explain("XOFF: stop sending", Level::warning);
      sender_.hold();
    }
  }

  const Settings settings_;
  Link& link_;
  Sender sender_;
  Receiver receiver_;
};

class Partner final : public Driver {
 public:
  Partner(bool obeys_xoff, Link& link, Host& host)
      : obeys_xoff_(obeys_xoff), link_(link), host_(host) {}

  bool accepts_job() const override { return !job_; }

  void send(Job job, Time now) override {
    job_ = std::move(job);
    go_on(now);
  }

  void transmitter_empty(Time /*now*/) override {
    if (!sending_) return;
    sending_ = false;
    host_.job_finished(std::exchange(job_, {})->id, ok);
  }

  void receive(Character character, Time now) override {
    if (obeys_xoff_ && (character.is(control::xon) || character.is(control::xoff))) {
      held_ = character.is(control::xoff);
      go_on(now);
    } else if (!character.is_break()) {
      host_.received({{character.value}}, ok);
    }
  }

 private:
  void go_on(Time now) {
    if (!job_ || held_ || sending_) return;
    sending_ = true;
    if (job_->message.data.empty()) return transmitter_empty(now);
    link_.transmit(job_->message.data, "data");
  }

  const bool obeys_xoff_;
  Link& link_;
  Host& host_;
  std::optional<Job> job_;
  bool sending_ = false;
  bool held_ = false;
};

}  // namespace

std::unique_ptr<Driver> make_driver(const Settings& settings, Link& link, Host& host) {
  return std::make_unique<AsciiDriver>(settings, link, host);
}

std::unique_ptr<Driver> make_partner(const Settings& settings, Link& link, Host& host) {
  return std::make_unique<Partner>(settings.interprets(), link, host);
}

}  // namespace si2emu::drivers::ascii
