#include "emulator/devices/l1_controller/controller.hpp"

#include <fmt/core.h>

#include "emulator/devices/l1_controller/monitor.hpp"

namespace si2emu::devices::l1_controller {
namespace {

using namespace drivers;
using namespace drivers::l1;

using Command = ControllerRequest::Command;

}  // namespace

Controller::Controller(bool with_checksum, ControllerBus::Role role, Link& pc, Link& bus, Time now)
    : with_checksum_(with_checksum), pc_(pc), bus_(bus, pc) {
  pc_.set_format(pc_format);
  pc_.set_monitor(monitor_for(with_checksum));
  bus_.take_role(std::move(role), now);
}

void Controller::power_cycle(Time now) {
  pc_.withdraw();
  pc_.note("the L1 controller's power goes off and on");
  state_ = State::idle;
  timeout_ = never;
  interrupts_ = saved_.interrupts;
  bus_.reset();
  bus_.take_role(saved_.role, now);
}

void Controller::receive(Character character, Time now) {
  if (character.is_break()) return;
  // A request may be typed by hand, and take any time. But STX behind a pause begins a new one.
  if (state_ == State::reading && character.is(control::stx) &&
      now - last_received_ > silence_limit)
    state_ = State::idle;
  last_received_ = now;
  if (state_ == State::reading) {
    on_request_character(character, now);
  } else if (state_ != State::discarding && character.is(control::stx)) {
    pc_.explain("STX");
    pc_.transmit_one(control::enq, "ENQ");
    request_.clear();
    state_ = State::reading;
  } else if (state_ == State::interrupting && character.is(control::enq)) {
    pc_.explain("ENQ");
    report_next_change();
    state_ = State::idle;
  } else if (state_ != State::discarding) {
    pc_.explain("ignored: a request begins with STX", Level::warning);
  }
  timeout_ = state_ == State::idle || state_ == State::reading ? never : now + silence_limit;
}

void Controller::on_request_character(Character character, Time now) {
  request_.push_back(character.value);
  const auto request = ControllerRequest::parse(request_, with_checksum_);
  if (request.state == ControllerRequest::State::incomplete) return;
  state_ = request.state == ControllerRequest::State::unreadable ? State::discarding : State::idle;
  if (request.state != ControllerRequest::State::complete) {
    return pc_.explain("malformed request: " + request.words, Level::error);
  }
  pc_.explain(request.words);
  carry_out(request, now);
}

void Controller::carry_out(const ControllerRequest& request, Time now) {
  const ControllerBus::Role& role = bus_.role();
  switch (request.command) {
    case Command::become_slave:
      return bus_.take_role({request.station, role.polling_list, role.alarm_list}, now);
    case Command::set_polling_list:
      return bus_.take_role({master_station, request.items, role.alarm_list}, now);
    case Command::set_alarm_list:
      return bus_.take_role({master_station, role.polling_list, request.items}, now);
    case Command::polling_mode: interrupts_ = false; return;
    case Command::interrupt_mode: interrupts_ = true; return;
    case Command::save: saved_ = {role, interrupts_}; return;
    case Command::forget: saved_ = {}; return;
    case Command::ask_slave_number: return answer(fmt::format("KS!{:02}", role.station));
    case Command::ask_polling_list: return answer_list("KMU!", role.polling_list);
    case Command::ask_alarm_list: return answer_list("KMA!", role.alarm_list);
    case Command::ask_mode: return answer(interrupts_ ? "KC!I" : "KC!P");
    case Command::ask_status: return answer_status(request.station);
    case Command::ask_data: return answer_data(request.station);
    case Command::send_data: return bus_.write(request.station, request.zbe, request.items);
  }
}

void Controller::answer(std::string_view head, ByteView rest) {
  Bytes body = to_bytes(bytes_of(head));
  append(body, rest);
  pc_.transmit(finish_answer(std::move(body), with_checksum_), "answer");
}

void Controller::answer_list(std::string_view head, ByteView list) {
  std::string text = fmt::format("{}{:02}", head, list.size());
  for (const Byte slave : list) text += fmt::format("{:02}", slave);
  answer(text);
}

void Controller::answer_status(Byte station) {
  Bytes status;
  if (station == broadcast_station) {
    append_word(status, bus_.changes() >> 16);
    append_word(status, bus_.changes());
  } else {
    status.push_back(bus_.status_of(station));
  }
  answer(fmt::format("Z!{:02}", station), status);
}

void Controller::answer_data(Byte station) {
  Bytes rest{bus_.status_of(station)};
  append(rest, bus_.read(station));
  answer(fmt::format("D!{:02}{:02}", station, rest.size() - 1), rest);
}

// The stations take turns, so that a busy one cannot hide the others.
void Controller::report_next_change() {
  do {
    last_reported_ = (last_reported_ + 1) % (last_slave + 1);
  } while ((bus_.changes() >> last_reported_ & 1) == 0);
  answer_data(last_reported_);
}

Time Controller::deadline() const {
  return wants_to_interrupt() ? at_once : std::min(timeout_, bus_.deadline());
}

void Controller::advance(Time now) {
  if (bus_.deadline() <= now) return bus_.advance(now);
  if (timeout_ <= now) {
    pc_.explain(state_ == State::interrupting ? "no ENQ within 1 s"
                                              : "the request is dropped after 1 s of silence",
                Level::error);
    state_ = State::idle;
    timeout_ = never;
    return;
  }
  pc_.transmit_one(control::stx, "STX: there is new data");
  state_ = State::interrupting;
  timeout_ = now + silence_limit;
}

}  // namespace si2emu::devices::l1_controller
