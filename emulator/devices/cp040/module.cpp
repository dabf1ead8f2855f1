#include "emulator/devices/cp040/module.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "drivers/ascii/monitor.hpp"
#include "drivers/modbus/functions.hpp"
#include "drivers/modbus/master.hpp"
#include "drivers/modbus/monitor.hpp"
#include "drivers/p3964/codes.hpp"
#include "drivers/p3964/machine.hpp"
#include "drivers/p3964/monitor.hpp"
#include "drivers/p3964/protocol.hpp"

namespace si2emu::devices::cp040 {
namespace {

namespace modbus = drivers::modbus;
namespace p3964 = drivers::p3964;
using drivers::Counter;
using drivers::Level;

// In the order of `modbus::MasterError`, from 1.
constexpr std::string_view master_errors[] = {"ERROR01 NO DATA", "ERROR02 D LOST",
                                              "ERROR03 F OVERF", "ERROR04 F INCOM",
                                              "ERROR05 F FAULT", "ERROR06 F START"};

drivers::Profile profile_for(const std::optional<Parameters>& parameters) {
  using enum drivers::ProtocolFault;
  if (!parameters) return {.name = "none"};
  if (parameters->protocol == Protocol::p3964) return p3964::profile_of(parameters->p3964);
  drivers::Profile profile{.line = parameters->line};
  if (parameters->protocol == Protocol::ascii || parameters->protocol == Protocol::stx_etx) {
    profile.name = parameters->protocol == Protocol::ascii ? "ASCII" : "STX/ETX";
    profile.settings = {{"longest pause", show_duration(parameters->framed.char_timeout)}};
    return profile;
  }
  profile.name = parameters->modbus.framing == modbus::Framing::rtu ? "Modbus RTU" : "Modbus ASCII";
  profile.faults = {wrong_checksum, cut_block};
  if (parameters->protocol == Protocol::modbus_master) {
    profile.name += " master";
    profile.settings = {{"wait", show_duration(parameters->modbus.wait)}};
    return profile;
  }
  profile.name +=
      parameters->protocol == Protocol::modbus_slave_short ? " slave, short" : " slave, long";
  profile.settings = {{"address", std::to_string(parameters->modbus.address)}};
  profile.faults.insert(profile.faults.end(), {refuse_block, ignore_block});
  return profile;
}

// The ASCII driver's monitor judges any telegrams that end in characters or in a pause.
drivers::MonitorMaker monitor_for_text(const Parameters& parameters) {
  const Bytes& end = parameters.framed.end;
  const int mode = end.empty() ? 1 : end.size() == 1 ? 2 : 3;
  const Word end_word = end.empty() ? 0 : make_word(end.size() == 2 ? end.front() : 0, end.back());
  return drivers::ascii::monitor_for(
      {mode, parameters.line, parameters.framed.char_timeout, end_word});
}

}  // namespace

Module::Module(const std::optional<Parameters>& parameters, std::size_t image_size,
               drivers::Link& link)
    : parameters_(parameters),
      profile_(profile_for(parameters)),
      link_(link),
      backplane_(image_size, parameters ? parameters->buffers : 1) {
  link.set_format(profile_.line);
  power_cycle();
}

drivers::MonitorMaker Module::monitor() const {
  if (!parameters_) return {};
  if (is(Protocol::p3964)) return p3964::monitor_for({parameters_->p3964});
  if (is(Protocol::ascii) || is(Protocol::stx_etx)) return monitor_for_text(*parameters_);
  return modbus::monitor_for(parameters_->modbus,
                             is(Protocol::modbus_master) ? drivers::Side::plc : drivers::Side::pc);
}

void Module::power_cycle() {
  backplane_ = Backplane(backplane_.to_host.bytes.size(), parameters_ ? parameters_->buffers : 1);
  if (!has_handshake()) backplane_.to_host.bytes[0] = backplane_.from_host.bytes[0] = 0;
  start_driver();
}

void Module::start_driver() {
  link_.withdraw();
  is_job_running_ = awaits_answer_ = false;
  out_area_ = in_area_ = Bytes(Backplane::buffer_bytes);
  if (!parameters_) return;
  drivers::Host& host = *this;
  std::unique_ptr<drivers::Driver> driver;
  if (is(Protocol::p3964)) {
    driver = std::make_unique<p3964::Machine>(parameters_->p3964, link_, host);
  } else if (is(Protocol::modbus_master)) {
    driver = std::make_unique<modbus::Master>(parameters_->modbus, link_, host);
  } else if (is(Protocol::ascii) || is(Protocol::stx_etx)) {
    driver = std::make_unique<drivers::framed::FramedDriver>(parameters_->framed, link_, host);
  }
  driver_ = driver.get();
  station_ = std::move(driver);
  if (!station_)
    station_ = std::make_unique<modbus::Slave>(parameters_->modbus, link_,
                                               static_cast<modbus::SlaveHost&>(*this));
}

void Module::receive(drivers::Character character, Time now) {
  now_ = now;
  if (station_ && !is_deaf_) station_->receive(character, now);
}

void Module::transmitter_empty(Time now) {
  now_ = now;
  if (station_) station_->transmitter_empty(now);
}

std::string_view Module::unfinished() const {
  if (awaits_answer_) return "the CP was still waiting for the answer to its request";
  const bool has_text = is(Protocol::ascii) || is(Protocol::stx_etx);
  return has_text && station_->deadline() != never ? "the CP was still receiving a telegram" : "";
}

Time Module::job_due() const {
  const bool can_start =
      has_waiting_job() && !holds_jobs_ && (driver_ == nullptr || driver_->accepts_job());
  return can_start ? next_job_at_ : never;
}

Time Module::deadline() const {
  if (needs_update_) return at_once;
  return std::min(station_ ? station_->deadline() : never, job_due());
}

void Module::advance(Time now) {
  now_ = now;
  if (needs_update_) {
    needs_update_ = false;
    if (!has_handshake() || !backplane_.update()) return;
    link_.note("reset by the host");
    start_driver();
  } else if (job_due() <= now) {
    start_job(*backplane_.take_job(), now);
  } else {
    station_->advance(now);
  }
}

void Module::start_job(Bytes data, Time now) {
  if (is(Protocol::modbus_slave_long)) {
    std::ranges::copy(data, in_area_.begin());
    return backplane_.finish_job(nibble::last);
  }
  if (driver_ == nullptr) return backplane_.finish_job(nibble::no_answer);
  if (is(Protocol::modbus_master) && (data.size() < 2 || data.size() > modbus::longest_message))
    return backplane_.finish_job(nibble::bad_length);
  link_.note("send job of " + count_of(data.size(), "byte"));
  is_job_running_ = true;
  awaits_answer_ = is(Protocol::modbus_master) && data.front() != modbus::broadcast_address;
  driver_->send({0, {std::move(data)}}, now);
}

void Module::job_finished(drivers::JobId /*id*/, drivers::Code code) {
  link_.count(code == drivers::ok ? Counter::telegrams_sent : Counter::send_errors);
  if (code != drivers::ok)
    link_.note("the job has failed with E, after " + profile_.kbs.describe(code), Level::error);
  is_job_running_ = false;
  next_job_at_ = now_ + parameters_->pause_after_job;
  backplane_.finish_job(code == drivers::ok ? nibble::last : nibble::no_answer);
}

void Module::received(drivers::Message message, drivers::Code /*code*/) {
  link_.count(Counter::telegrams_received);
  const bool fits = message.data.size() <= room().bytes && room().telegrams > 0;
  if (is(Protocol::modbus_master) && !fits) return receive_failed(modbus::data_lost);
  const Word retval = message.data.empty() ? retval::bad_length : 0;
  hand_over({std::move(message.data), retval});
}

void Module::receive_failed(drivers::Code code) {
  link_.count(Counter::receive_errors);
  if (is(Protocol::modbus_master)) return hand_over({to_bytes(bytes_of(master_errors[code - 1]))});
  if (!is(Protocol::p3964))
    return hand_over(
        {.retval = code == drivers::framed::too_long ? retval::bad_length : retval::damaged});
  if (code == p3964::kbe::no_stx) return;
  hand_over({.retval = code == p3964::kbe::empty_block   ? retval::bad_length
                       : code == p3964::kbe::buffer_full ? retval::no_buffer
                                                         : retval::damaged});
}

void Module::hand_over(Received received) {
  awaits_answer_ = false;
  if (received.retval != 0) link_.note("to the host: " + received.describe(""), Level::error);
  if (!backplane_.add(std::move(received)))
    link_.note("dropped: no receive buffer is free", Level::error);
  needs_update_ = true;
}

drivers::Room Module::room() const { return {backplane_.free_bytes(), backplane_.free_buffers()}; }

modbus::Areas Module::areas() {
  if (has_handshake()) return {out_area_, in_area_};
  return {backplane_.to_host.bytes, backplane_.from_host.bytes};
}

void Module::written(std::size_t offset, ByteView bytes) {
  if (has_handshake()) hand_over({to_bytes(bytes), 0, static_cast<Word>(offset)});
}

}  // namespace si2emu::devices::cp040
