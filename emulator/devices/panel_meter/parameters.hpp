#pragma once

#include <span>
#include <string_view>

namespace si2emu::devices::panel_meter {

inline constexpr int lowest_value = -19'999;
inline constexpr int highest_value = 99'999;
/// The input is in hundredths of a percent.
inline constexpr int full_input = 10'000;

/// The letters of the parameters that the meter's behaviour depends on.
namespace id {
inline constexpr char value = ':', total = ';', maximum = '<', minimum = '=', alarm_time = '>';
inline constexpr char reset_maximum = '@', reset_minimum = 'A', reset_alarm_time = 'B',
                      reset_total = 'C', reset_alarm1 = 'D';
inline constexpr char limit1 = 'E', limit2 = 'F';
inline constexpr char analog_minimum = ']', analog_maximum = '^', offset = '_', filter = '`';
inline constexpr char enter_configuration = 'd', leave_configuration = 'e';
inline constexpr char alarm1_type = 'j', alarm2_type = 'k', output1_use = 'l', output2_use = 'm';
inline constexpr char analog_type = 'n', total_base = 'o';
/// One letter for each of the ten scaling points. `L` is left out, since it starts a message.
inline constexpr std::string_view point_inputs = "GIKNPRTVXZ", point_displays = "HJMOQSUWY[";
}  // namespace id

enum class Access {
  read_only,
  reset,  ///< Any write resets something. It reads as 0.
  read_write,
  configuration,  ///< Read only, except in configuration mode.
};

struct Parameter {
  char letter;
  std::string_view name;
  Access access;
  int min;
  int max;
  int preset;
  std::string_view meaning;
};

std::span<const Parameter> parameters();
/// Null for a letter that this meter does not use.
const Parameter* find_parameter(char letter);

}  // namespace si2emu::devices::panel_meter
