#include "drivers/framed/driver.hpp"

#include <utility>

#include "base/text.hpp"

namespace si2emu::drivers::framed {

void FramedDriver::send(Job job, Time /*now*/) {
  job_ = job.id;
  unsent_ = settings_.start;
  append(unsent_, job.message.data);
  append(unsent_, settings_.end);
  go_on_sending();
}

void FramedDriver::go_on_sending() {
  if (is_stopped_ || is_sending_ || unsent_.empty()) return;
  is_sending_ = true;
  link_.transmit(unsent_, "data");
}

void FramedDriver::transmitter_empty(Time /*now*/) {
  if (is_sending_) unsent_.clear();
  is_sending_ = false;
  if (job_ && unsent_.empty()) host_.job_finished(*std::exchange(job_, {}), ok);
}

void FramedDriver::on_flow_control(bool stops) {
  link_.explain(stops ? "XOFF: stop sending" : "XON: go on");
  is_stopped_ = stops;
  if (stops && is_sending_) {
    unsent_.erase(unsent_.begin(), unsent_.end() - static_cast<std::ptrdiff_t>(
                                                       std::min(link_.withdraw(), unsent_.size())));
    is_sending_ = false;
  }
  go_on_sending();
}

void FramedDriver::receive(Character character, Time now) {
  if (character.is_break()) return;
  if (settings_.obeys_xoff && (character.is(control::xon) || character.is(control::xoff)))
    return on_flow_control(character.is(control::xoff));
  if (start_seen_ < settings_.start.size()) {
    const bool goes_on = character.is(settings_.start[start_seen_]);
    start_seen_ = goes_on ? start_seen_ + 1 : character.is(settings_.start.front()) ? 1 : 0;
    timeout_ = start_seen_ > 0 ? now + settings_.char_timeout : never;
    return;
  }
  timeout_ = now + settings_.char_timeout;
  if (character.damaged() && error_ == ok) error_ = damaged;
  data_.push_back(character.value);
  if (data_.size() > buffer_size + settings_.end.size()) {
    error_ = too_long;
    data_.erase(data_.begin(), data_.end() - static_cast<std::ptrdiff_t>(settings_.end.size()));
  }
  if (settings_.end.empty() || !chars_of(data_).ends_with(chars_of(settings_.end))) return;
  data_.resize(data_.size() - settings_.end.size());
  finish_telegram();
}

void FramedDriver::advance(Time /*now*/) {
  if (settings_.end.empty() && start_seen_ == settings_.start.size()) return finish_telegram();
  link_.count(Counter::timeouts);
  link_.explain("the telegram is dropped, since its end has not come", Level::error);
  clear();
}

void FramedDriver::finish_telegram() {
  if (error_ != ok) {
    link_.explain(error_ == damaged ? "damaged telegram" : "telegram of more than 1024 bytes",
                  Level::error);
    host_.receive_failed(error_);
  } else {
    link_.explain("telegram of " + count_of(data_.size(), "byte"));
    host_.received({std::move(data_)}, ok);
  }
  clear();
}

void FramedDriver::clear() {
  start_seen_ = 0;
  data_.clear();
  error_ = ok;
  timeout_ = never;
}

}  // namespace si2emu::drivers::framed
