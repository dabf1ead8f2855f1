#pragma once

#include <map>

#include "emulator/devices/panel_meter/message.hpp"
#include "emulator/devices/panel_meter/parameters.hpp"

namespace si2emu::devices::panel_meter {

/// What is connected to a meter's input.
struct Sensor {
  int input = 0;
  bool is_broken = false;
  bool is_over_range = false;
  bool is_under_range = false;
};

/// One meter, without its interface.
///
/// - The value is the input, interpolated between the scaling points, plus the offset. The points
///   count up to the first one at 100 %.
/// - While the sensor has a fault, the value is refused, and all that follows from it stands still.
/// - An alarm holds at its limit and beyond. Alarm 1 latches if output 1 is set to.
/// - The total grows by the value once in each time base.
class Meter {
 public:
  Meter(Sensor sensor, Time now);

  /// Carries a request out.
  Answer serve(const Request& request, Time now);

  // As on the front panel, which needs no configuration mode.
  int get(const Parameter& parameter) const;
  /// Why that parameter cannot have this value. Empty if it can.
  std::string objection_to(const Parameter& parameter, int value) const;
  void set(const Parameter& parameter, int value, Time now);

  const Sensor& sensor() const { return sensor_; }
  void set_sensor(Sensor sensor, Time now);
  /// Only configuration mode is lost.
  void power_cycle() { is_configuring_ = false; }

  bool alarm1() const { return is_latched_ || has_cause(id::alarm1_type, id::limit1); }
  bool alarm2() const { return has_cause(id::alarm2_type, id::limit2); }
  bool output1() const;
  bool output2() const;
  /// In hundredths of a percent of its range.
  int analog_output() const;

  /// When the total or the time in alarm changes next.
  Time deadline() const;
  void catch_up(Time now);

 private:
  int at(char letter) const { return values_.at(letter); }
  std::size_t points_in_use() const;
  std::pair<int, int> display_range() const;
  std::pair<int, int> allowed_range(const Parameter& parameter) const;
  int scaled_input() const;
  std::optional<Refusal> fault() const;
  bool has_cause(char type, char limit) const;
  bool counts_alarm_time() const;
  Duration total_period() const;
  void reset(char letter);
  void measure();

  std::map<char, int> values_;
  Sensor sensor_;
  bool is_configuring_ = false;
  bool is_latched_ = false;
  Time now_;
  Time total_started_;
  Duration time_in_alarm_{};
};

}  // namespace si2emu::devices::panel_meter
