#include "emulator/devices/partner/partner.hpp"

namespace si2emu::bench {

using drivers::Counter;

Partner::Partner(line::Line& line, drivers::PartnerOptions options)
    : line_(line), options_(options) {}

void Partner::match(const drivers::Protocol& protocol, Time now) {
  if (driver_ && profile_.same_settings(protocol.profile())) return;
  profile_ = protocol.profile();
  if (job_running_) jobs_.lose();
  job_running_ = false;
  line_.far_end().withdraw();
  driver_ = protocol.make_partner(line_.far_end(), *this, options_, now);
}

void Partner::send(drivers::Message message, Span step) {
  jobs_.begin(std::move(step));
  ++jobs_standing_;
  queued_bytes_ += message.data.size();
  outbox_.push_back(std::move(message));
}

void Partner::receive(drivers::Character character, Time now) {
  if (driver_) driver_->receive(character, now);
}

void Partner::transmitter_empty(Time now) {
  if (driver_) driver_->transmitter_empty(now);
}

Time Partner::deadline() const {
  if (!driver_) return never;
  return can_start_job() ? at_once : driver_->deadline();
}

void Partner::advance(Time now) {
  if (!can_start_job()) return driver_->advance(now);
  job_running_ = true;
  drivers::Job job{.message = std::move(outbox_.front())};
  outbox_.pop_front();
  queued_bytes_ -= job.message.data.size();
  driver_->send(std::move(job), now);
}

void Partner::job_finished(drivers::JobId /*id*/, drivers::Code code) {
  job_running_ = false;
  jobs_.end(code);
  line_.far_end().count(code == drivers::ok ? Counter::telegrams_sent : Counter::send_errors);
  if (code == drivers::ok) return;
  --jobs_standing_;
  line_.cable().note("the partner's job failed: " + profile_.kbs.describe(code),
                     drivers::Level::error);
}

void Partner::received(drivers::Message message, drivers::Code code) {
  if (profile_.unframed && !inbox_.empty()) {
    Bytes& stream = inbox_.back().message.data;
    if (stream.size() < max_queued * drivers::buffer_size) append(stream, message.data);
    return;
  }
  line_.far_end().count(Counter::telegrams_received);
  inbox_.push_back({std::move(message), code});
}

void Partner::receive_failed(drivers::Code code) {
  line_.far_end().count(Counter::receive_errors);
  line_.cable().note("the partner has the receive error " + profile_.kbe.describe(code),
                     drivers::Level::error);
}

drivers::Room Partner::room() const {
  return inbox_.size() < max_queued ? drivers::Room{} : drivers::Room{0, 0};
}

}  // namespace si2emu::bench
