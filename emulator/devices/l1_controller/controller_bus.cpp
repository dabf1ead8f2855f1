#include "emulator/devices/l1_controller/controller_bus.hpp"

#include <fmt/core.h>

#include "drivers/l1/codes.hpp"

namespace si2emu::devices::l1_controller {
namespace {

using namespace drivers;
using namespace drivers::l1;

constexpr Byte status_run = 0x01;
constexpr Byte status_stop = 0x41;

}  // namespace

void ControllerBus::take_role(Role role, Time now) {
  if (active_ == nullptr || role.station != role_.station) {
    master_.reset();
    slave_.reset();
    slave_jobs_.clear();
    master_status_ = 0;
    if (role.station == master_station) {
      active_ = &master_.emplace(Master::Topology::bus, link_, static_cast<Master::Owner&>(*this));
    } else {
      active_ = &slave_.emplace(role.station, link_, static_cast<Host&>(*this), now);
    }
  }
  role_ = std::move(role);
  if (master_) master_->set_lists(role_.polling_list, role_.alarm_list);
}

void ControllerBus::reset() {
  active_ = nullptr;
  messages_ = {};
  changes_ = 0;
}

Byte ControllerBus::status_of(Byte station) const {
  if (station == role_.station) return status_run;
  if (slave_) return station == master_station ? master_status_ : 0;
  const Master::SlaveState state = master_->state_of(station);
  return state == Master::SlaveState::running   ? status_run
         : state == Master::SlaveState::stopped ? status_stop
                                                : 0;
}

const Bytes& ControllerBus::read(Byte station) {
  changes_ &= ~(1U << station);
  return messages_[station];
}

// A job's id is its destination, which is all that a failure has to name.
void ControllerBus::write(Byte station, Byte zbe, Bytes data) {
  if (station == role_.station || slave_jobs_.size() == Master::max_queued)
    return finished(station, false);
  if (master_ && (zbe == status_run || zbe == status_stop)) {
    for (const Byte slave : station == broadcast_station ? role_.polling_list : Bytes{station}) {
      master_->command(slave, zbe == status_run);
    }
  }
  if (data.empty()) return;
  Job job{station, {std::move(data), station}};
  if (master_) return master_->send(std::move(job));
  slave_jobs_.push_back(std::move(job));
}

bool ControllerBus::take(const Message& message) {
  const Byte source = *message.station;
  // The manual has the change bit, and the interrupt, only for data that has changed.
  if (source > last_slave || message.data == messages_[source]) return true;
  if ((changes_ >> source & 1) != 0) {
    report_.note(fmt::format("an unread message of station {} is overwritten", source),
                 Level::warning);
  }
  messages_[source] = message.data;
  changes_ |= 1U << source;
  return true;
}

void ControllerBus::finished(JobId id, bool delivered) {
  if (!delivered) report_.note(fmt::format("the data for station {} is lost", id), Level::error);
}

void ControllerBus::show_status(Byte bits) {
  master_status_ = (bits & partner_failed) != 0 ? 0
                   : (bits & bus_running) != 0  ? status_run
                                                : status_stop;
}

void ControllerBus::receive(Character character, Time now) { active_->receive(character, now); }

void ControllerBus::transmitter_empty(Time now) { active_->transmitter_empty(now); }

Time ControllerBus::deadline() const { return can_start_job() ? at_once : active_->deadline(); }

void ControllerBus::advance(Time now) {
  if (!can_start_job()) return active_->advance(now);
  slave_->send(std::move(slave_jobs_.front()), now);
  slave_jobs_.pop_front();
}

}  // namespace si2emu::devices::l1_controller
