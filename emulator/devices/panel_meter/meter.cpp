#include "emulator/devices/panel_meter/meter.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

namespace si2emu::devices::panel_meter {
namespace {

enum AlarmType { high_alarm, low_alarm };
// Of the outputs' uses, each odd one is the reverse of the one before it.
enum Output1Use { alarm1_plain = 0, alarm1_latched = 2, either_on_1 = 4 };
enum Output2Use { alarm2_plain = 0, either_on_2 = 2 };

bool is_reverse(int use) { return use % 2 != 0; }
int without_reverse(int use) { return use - use % 2; }

int interpolate(int x, int x0, int x1, int y0, int y1) {
  return y0 + static_cast<int>(std::lround(static_cast<double>(y1 - y0) * (x - x0) / (x1 - x0)));
}

}  // namespace

Meter::Meter(Sensor sensor, Time now) : sensor_(sensor), now_(now), total_started_(now) {
  for (const Parameter& parameter : parameters()) values_[parameter.letter] = parameter.preset;
  measure();
  values_[id::maximum] = values_[id::minimum] = at(id::value);
}

// Requests

Answer Meter::serve(const Request& request, Time now) {
  catch_up(now);
  const Parameter* parameter = find_parameter(request.parameter);
  if (parameter == nullptr) return {};
  if (!request.value)
    return {get(*parameter), parameter->letter == id::value ? fault() : std::nullopt};
  if (parameter->access == Access::read_only ||
      (parameter->access == Access::configuration && !is_configuring_)) {
    return {.refusal = Refusal::read_only};
  }
  if (!objection_to(*parameter, *request.value).empty()) return {.refusal = Refusal::bad_value};
  set(*parameter, *request.value, now);
  return {parameter->access == Access::reset ? 0 : *request.value};
}

int Meter::get(const Parameter& parameter) const {
  if (parameter.letter == id::enter_configuration) return is_configuring_ ? 1 : 0;
  if (parameter.letter == id::leave_configuration) return is_configuring_ ? 0 : 1;
  return at(parameter.letter);
}

std::pair<int, int> Meter::allowed_range(const Parameter& parameter) const {
  const char letter = parameter.letter;
  const auto [lowest, highest] = display_range();
  if (letter == id::limit1 || letter == id::limit2) return {lowest, highest};
  if (letter == id::offset) return {0, highest - lowest};
  if (letter == id::analog_minimum) return {parameter.min, at(id::analog_maximum)};
  if (letter == id::analog_maximum) return {at(id::analog_minimum), parameter.max};
  const std::size_t point = id::point_inputs.find(letter);
  if (point != std::string_view::npos && point > 0)
    return {at(id::point_inputs[point - 1]), parameter.max};
  return {parameter.min, parameter.max};
}

std::string Meter::objection_to(const Parameter& parameter, int value) const {
  if (parameter.access == Access::reset) return "";
  const auto [min, max] = allowed_range(parameter);
  if (value < min || value > max) return fmt::format("must now be from {} to {}", min, max);
  return parameter.letter == id::filter && value % 5 != 0 ? "must be a multiple of 5" : "";
}

void Meter::set(const Parameter& parameter, int value, Time now) {
  catch_up(now);
  if (parameter.access == Access::reset) {
    reset(parameter.letter);
  } else if (parameter.letter == id::enter_configuration ||
             parameter.letter == id::leave_configuration) {
    if (value == 1) is_configuring_ = parameter.letter == id::enter_configuration;
  } else {
    values_[parameter.letter] = value;
  }
  if (parameter.letter == id::total_base) total_started_ = now;
  measure();
}

void Meter::reset(char letter) {
  if (letter == id::reset_maximum) values_[id::maximum] = at(id::value);
  if (letter == id::reset_minimum) values_[id::minimum] = at(id::value);
  // If its cause lasts, it latches again at once.
  if (letter == id::reset_alarm1) is_latched_ = false;
  if (letter == id::reset_alarm_time) {
    values_[id::alarm_time] = 0;
    time_in_alarm_ = {};
  }
  if (letter == id::reset_total) {
    values_[id::total] = 0;
    total_started_ = now_;
  }
}

// Measuring

void Meter::set_sensor(Sensor sensor, Time now) {
  catch_up(now);
  sensor_ = sensor;
  measure();
}

std::size_t Meter::points_in_use() const {
  std::size_t count = 1;
  while (count < id::point_inputs.size() && at(id::point_inputs[count - 1]) < full_input) ++count;
  return count;
}

std::pair<int, int> Meter::display_range() const {
  std::pair range{highest_value, lowest_value};
  for (const char letter : id::point_displays.substr(0, points_in_use())) {
    range = {std::min(range.first, at(letter)), std::max(range.second, at(letter))};
  }
  return range;
}

int Meter::scaled_input() const {
  const auto input_at = [this](std::size_t point) { return at(id::point_inputs[point]); };
  const auto display_at = [this](std::size_t point) { return at(id::point_displays[point]); };
  if (sensor_.input <= input_at(0)) return display_at(0);
  for (std::size_t point = 1; point < points_in_use(); ++point) {
    if (sensor_.input > input_at(point)) continue;
    return interpolate(sensor_.input, input_at(point - 1), input_at(point), display_at(point - 1),
                       display_at(point));
  }
  return display_at(points_in_use() - 1);
}

std::optional<Refusal> Meter::fault() const {
  if (sensor_.is_broken) return Refusal::sensor_break;
  if (sensor_.is_over_range || scaled_input() + at(id::offset) > highest_value)
    return Refusal::over_range;
  if (sensor_.is_under_range) return Refusal::under_range;
  return std::nullopt;
}

void Meter::measure() {
  if (!fault()) {
    const int value = values_[id::value] = scaled_input() + at(id::offset);
    values_[id::maximum] = std::max(at(id::maximum), value);
    values_[id::minimum] = std::min(at(id::minimum), value);
  }
  is_latched_ = without_reverse(at(id::output1_use)) == alarm1_latched && alarm1();
}

// Alarms and outputs

bool Meter::has_cause(char type, char limit) const {
  if (at(type) == high_alarm) return at(id::value) >= at(limit);
  return at(type) == low_alarm && at(id::value) <= at(limit);
}

bool Meter::output1() const {
  const int use = at(id::output1_use);
  return (alarm1() || (without_reverse(use) == either_on_1 && alarm2())) != is_reverse(use);
}

bool Meter::output2() const {
  const int use = at(id::output2_use);
  return (alarm2() || (without_reverse(use) == either_on_2 && alarm1())) != is_reverse(use);
}

int Meter::analog_output() const {
  const int low = at(id::analog_minimum);
  const int high = at(id::analog_maximum);
  if (at(id::analog_type) == 0 || at(id::value) <= low) return 0;
  return at(id::value) >= high ? full_input : interpolate(at(id::value), low, high, 0, full_input);
}

// Time

Duration Meter::total_period() const {
  constexpr Duration periods[] = {1s, 1min, 1h};
  return periods[at(id::total_base)];
}

bool Meter::counts_alarm_time() const {
  return !fault() && has_cause(id::alarm1_type, id::limit1) && at(id::alarm_time) < highest_value;
}

Time Meter::deadline() const {
  Time next = counts_alarm_time() ? now_ + 1s - time_in_alarm_ % 1s : never;
  if (!fault() &&
      std::clamp(at(id::total) + at(id::value), lowest_value, highest_value) != at(id::total)) {
    next = std::min(next, now_ + total_period() - (now_ - total_started_) % total_period());
  }
  return next;
}

void Meter::catch_up(Time now) {
  if (counts_alarm_time()) {
    time_in_alarm_ += now - now_;
    values_[id::alarm_time] =
        static_cast<int>(std::min<std::int64_t>(time_in_alarm_ / 1s, highest_value));
  }
  if (!fault()) {
    const std::int64_t periods =
        (now - total_started_) / total_period() - (now_ - total_started_) / total_period();
    values_[id::total] = static_cast<int>(std::clamp<std::int64_t>(
        at(id::total) + periods * at(id::value), lowest_value, highest_value));
  }
  now_ = now;
}

}  // namespace si2emu::devices::panel_meter
