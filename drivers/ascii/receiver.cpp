#include "drivers/ascii/receiver.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "drivers/ascii/codes.hpp"

namespace si2emu::drivers::ascii {

Receiver::Receiver(const Settings& settings, Link& link, Host& host)
    : settings_(settings), end_(settings.end_characters()), link_(link), host_(host) {}

void Receiver::add(Character character, Time now) {
  if (character.damaged() && error_ == ok) error_ = kbe::parity_error;
  data_.push_back(character.value);
  if (has_no_room_ || data_.size() > host_.room().bytes) {
    error_ = xoff_sent_ ? kbe::after_xoff : kbe::buffer_full;
    const std::size_t surplus = data_.size() - std::min(data_.size(), end_.size());
    data_.erase(data_.begin(), data_.begin() + static_cast<std::ptrdiff_t>(surplus));
    dropped_ += surplus;
  }
  if (is_complete()) return finish(ok);
  keep_waiting(now);
}

// Section 4.2: behind the XOFF for a telegram of 1024 bytes, nothing can be buffered.
void Receiver::set_xoff_sent(bool sent) {
  xoff_sent_ = sent;
  has_no_room_ = sent && last_filled_buffer_;
  if (sent) last_filled_buffer_ = false;
}

void Receiver::rub_out(Time now) {
  if (!data_.empty()) data_.pop_back();
  keep_waiting(now);
}

void Receiver::keep_waiting(Time now) {
  timeout_ = data_.empty() && error_ == ok ? never : now + settings_.char_timeout;
}

bool Receiver::is_complete() const {
  if (end_.empty()) return dropped_ + data_.size() == settings_.length_or_end;
  return chars_of(data_).ends_with(chars_of(end_));
}

void Receiver::time_out() {
  link_.count(Counter::timeouts);
  finish(kbe::char_timeout);
}

void Receiver::on_break() {
  clear();
  host_.receive_failed(kbe::line_break);
}

void Receiver::finish(Code code) {
  const bool is_whole = code == ok && error_ == ok;
  link_.explain("telegram of " + count_of(dropped_ + data_.size(), "byte") +
                    (code == ok ? "" : ", ended by ZVZ"),
                is_whole ? Level::normal : Level::warning);
  if (host_.room().telegrams == 0) {
    link_.note("dropped: the input buffer holds 100 telegrams", Level::error);
    host_.flag_newest(kbe::too_many);
  } else if (error_ != ok) {
    host_.receive_failed(error_);
  } else {
    last_filled_buffer_ = data_.size() == buffer_size;
    host_.received({std::move(data_)}, code);
  }
  clear();
}

void Receiver::clear() {
  data_.clear();
  dropped_ = 0;
  error_ = ok;
  timeout_ = never;
}

}  // namespace si2emu::drivers::ascii
