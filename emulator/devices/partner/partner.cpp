#include "emulator/devices/partner/partner.hpp"

#include "emulator/steps/messages.hpp"

namespace si2emu::devices::partner {

using drivers::Counter;

Partner::Partner(bench::Bench& bench, drivers::PartnerOptions options)
    : bench_(bench), line_(bench.line()), options_(options) {
  bench.far_end().on_demand = [this] { plug_in(); };
  bench.far_end().on_displaced = [this] { unplug(); };
  bench.units().front().plc().si2().add_observer(*this);
}

Partner& Partner::of(bench::Bench& bench) {
  if (bench.far_end().has_client())
    throw Failure{"the built-in partner cannot speak while a client has the port open"};
  auto* partner = bench.find<Partner>();
  if (partner == nullptr)
    throw Failure{"there is no built-in partner, because the PLC's cable leads elsewhere"};
  bench.far_end().occupy();
  if (!partner->driver_) {
    throw Failure{
        .message = "there is no built-in partner for the driver '" + partner->profile_.name + "'",
        .hint = "DB1 chooses the driver when the PLC goes to RUN"};
  }
  return *partner;
}

void Partner::plug_in() {
  is_plugged_in_ = true;
  bench_.far_end().plug_in(&plug_, true);
  driver_started();
}

void Partner::unplug() {
  is_plugged_in_ = job_running_ = false;
  bench_.far_end().plug_in(nullptr);
  driver_.reset();
  outbox_.clear();
  inbox_.clear();
  queued_bytes_ = jobs_standing_ = 0;
  jobs_ = {};
}

// A restart that keeps the settings does not disturb the partner.
void Partner::driver_started() {
  const drivers::Protocol& protocol = bench_.units().front().plc().si2().protocol();
  if (!is_plugged_in_ || (driver_ && profile_.same_settings(protocol.profile()))) return;
  profile_ = protocol.profile();
  if (job_running_) jobs_.lose();
  job_running_ = false;
  line_.far_end().withdraw();
  driver_ = protocol.make_partner(line_.far_end(), *this, options_, bench_.now());
}

bench::DeviceState Partner::state() const {
  return {.settings = {{"driver", profile_.name},
                       {"unfinished jobs", std::to_string(jobs_.unfinished())},
                       {"telegrams not taken", std::to_string(inbox_.size())}}};
}

std::vector<Failure> Partner::leftovers() const {
  if (!is_plugged_in_) return {};
  std::vector<Failure> failures = steps::unexpected_job_failures(jobs_, profile_.kbs, "pc.sent");
  const line::Channel& incoming = line_.far_end().incoming();
  if (!inbox_.empty()) {
    failures.push_back(
        {"the partner received something that no pc.receive took",
         steps::list_some({inbox_.begin(), inbox_.end()}, profile_.kbe, *bench_.setup().records)});
  } else if (profile_.unframed && incoming.busy() && incoming.in_flight() != control::xon &&
             incoming.in_flight() != control::xoff) {
    // Without frames, a step is content with the first part of a telegram.
    failures.push_back({"the PLC was still sending bytes that no pc.receive took",
                        {show_bytes(Bytes{incoming.in_flight()})}});
  }
  // Its last job may only be waiting for an acknowledgement that is on its way.
  if (jobs_.unfinished() > 0 &&
      line_.near_end().counted(Counter::telegrams_received) < jobs_standing_) {
    failures.push_back({.message = "the scenario ended before the partner had sent " +
                                   count_of(jobs_.unfinished(), "telegram"),
                        .hint = "wait for it with plc.receive or pc.sent"});
  }
  return failures;
}

void Partner::send(drivers::Message message, Span step) {
  jobs_.begin(std::move(step));
  ++jobs_standing_;
  queued_bytes_ += message.data.size();
  outbox_.push_back(std::move(message));
}

void Partner::Plug::receive(drivers::Character character, Time now) {
  if (partner.driver_) partner.driver_->receive(character, now);
}

void Partner::Plug::transmitter_empty(Time now) {
  if (partner.driver_) partner.driver_->transmitter_empty(now);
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

}  // namespace si2emu::devices::partner
