#include "emulator/plc/clock.hpp"

#include <algorithm>

namespace si2emu::plc {
namespace {

using db1::clock::Status;

// Where the parts of the area begin, in words.
constexpr std::size_t time_word = 0;
constexpr std::size_t time_setting_word = 4;
constexpr std::size_t alarm_word = 8;
constexpr std::size_t hours_word = 12;
constexpr std::size_t hours_setting_word = 15;
constexpr std::size_t last_stop_word = 18;

constexpr Word status_place = sd::clock_places + 3;
constexpr Word clock_runs = 0x0003;

}  // namespace

std::span<Byte> Clock::area() const {
  const auto place = db1::Location::decode(memory_.range(sd::clock_places, 3), true);
  const std::span<Byte> rest = place ? blocks_.from(*place) : std::span<Byte>{};
  return rest.first(std::min(rest.size(), db1::clock::area_size));
}

std::span<Byte> Clock::status_word() const {
  const auto place = db1::Location::decode(memory_.range(status_place, 3));
  const std::span<Byte> rest = place ? blocks_.from(*place) : std::span<Byte>{};
  return rest.first(rest.size() < 2 ? 0 : 2);
}

Word Clock::status() const {
  const ByteView word = status_word();
  return word.empty() ? own_status_ : word_at(word, 0);
}

void Clock::set_status(Word status) {
  own_status_ = status;
  const std::span<Byte> word = status_word();
  if (word.empty()) return;
  word[0] = high_byte(status);
  word[1] = low_byte(status);
}

void Clock::restart(const std::optional<db1::clock::Settings>& settings, Time now) {
  catch_up(now);
  alarm_.clear();
  next_update_ = at_once;
  memory_.set_word(sd::clock_state, clock_runs);
  if (!settings) return;
  memory_.clear(sd::clock_places, 6);
  if (settings->area) memory_.write(sd::clock_places, settings->area->encode());
  if (settings->status_word) memory_.write(status_place, settings->status_word->encode());
  memory_.set_word(sd::clock_correction, static_cast<Word>(settings->correction));
  set_status(settings->status);
  // With XX in it, a setting can be right in itself, and still give no date.
  if (!settings->time.empty() && !set_time(settings->time)) set_status(status() | Status::bad_time);
  if (!settings->time.empty()) last_second_ = now;
  if (!settings->alarm.empty()) set_alarm(settings->alarm);
  if (!settings->operating_hours.empty()) set_hours(settings->operating_hours);
}

void Clock::set_running(bool is_running, Time now) {
  catch_up(now);
  if (is_running_ && !is_running && has(Status::records_stop))
    show(last_stop_word, time_.encode(has(Status::twelve_hours)));
  is_running_ = is_running;
}

Time Clock::deadline() const { return memory_[sd::clock_places] == 0 ? never : next_update_; }

void Clock::update(Time now) {
  catch_up(now);
  next_update_ = last_second_ + 1s;
  take_settings();
  if (has(Status::frozen)) return;
  if (is_running_ || has(Status::shown_in_stop))
    show(time_word, time_.encode(has(Status::twelve_hours)));
  show(hours_word, encode_hours(operating_hours_));
}

void Clock::catch_up(Time now) {
  const auto passed = std::chrono::floor<std::chrono::seconds>(now - last_second_);
  last_second_ += passed;
  if (is_running_ && has(Status::counts_hours)) operating_hours_ += passed;
  constexpr std::int64_t thirty_days = std::chrono::seconds(30 * 24h).count();
  correction_due_ += passed.count() * as_signed(memory_.word(sd::clock_correction));
  run_for(passed + correction_due_ / thirty_days * 1s);
  correction_due_ %= thirty_days;
}

void Clock::run_for(std::chrono::seconds time) {
  for (; time > 0s && is_running_ && !alarm_.empty(); time -= 1s) {
    time_.instant += 1s;
    if (is_alarm_time()) set_status(status() | Status::alarm_reached);
  }
  time_.instant += time;
}

bool Clock::is_alarm_time() const {
  const DateAndTime::Words now = time_.encode(has(Status::twelve_hours));
  constexpr std::size_t compared[] = {1, 2, 3, 5, 6, 7};  // An alarm has no year.
  return std::ranges::all_of(compared, [&](std::size_t i) {
    return alarm_[i] == db1::clock::keep || alarm_[i] == now[i];
  });
}

bool Clock::set_time(ByteView setting) {
  const std::optional<DateAndTime> time = time_.with(setting, has(Status::twelve_hours));
  time_ = time.value_or(time_);
  return time.has_value();
}

bool Clock::set_alarm(ByteView setting) {
  if (!is_possible_alarm(setting, has(Status::twelve_hours))) return false;
  alarm_ = to_bytes(setting);
  return true;
}

bool Clock::set_hours(ByteView setting) {
  const std::optional<std::chrono::seconds> hours = hours_with(operating_hours_, setting);
  operating_hours_ = hours.value_or(operating_hours_);
  return hours.has_value();
}

void Clock::take_settings() {
  static constexpr struct {
    Status request;
    Status error;
    std::size_t first_word;
    std::size_t words;
    bool (Clock::*take)(ByteView);
  } settings[] = {
      {Status::take_time, Status::bad_time, time_setting_word, 4, &Clock::set_time},
      {Status::take_alarm, Status::bad_alarm, alarm_word, 4, &Clock::set_alarm},
      {Status::take_hours, Status::bad_hours, hours_setting_word, 3, &Clock::set_hours}};
  for (const auto& [request, error, first_word, words, take] : settings) {
    if (!has(request) || area().size() < 2 * (first_word + words)) continue;
    const bool is_taken = (this->*take)(area().subspan(2 * first_word, 2 * words));
    set_status((status() & ~(request | error)) | (is_taken ? 0 : error));
  }
}

void Clock::show(std::size_t word, ByteView bytes) {
  if (area().size() >= 2 * word + bytes.size()) std::ranges::copy(bytes, &area()[2 * word]);
}

}  // namespace si2emu::plc
