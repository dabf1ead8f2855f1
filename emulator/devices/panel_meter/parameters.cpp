#include "emulator/devices/panel_meter/parameters.hpp"

#include <algorithm>

namespace si2emu::devices::panel_meter {
namespace {

using enum Access;

constexpr Parameter table[] = {
    {':', "value", read_only, lowest_value, highest_value, 0,
     "The display, without its decimal point"},
    {';', "total", read_only, lowest_value, highest_value, 0, "The value, added up over time"},
    {'<', "maximum", read_only, lowest_value, highest_value, 0, "The highest value so far"},
    {'=', "minimum", read_only, lowest_value, highest_value, 0, "The lowest value so far"},
    {'>', "alarm_time", read_only, 0, highest_value, 0, "Seconds in alarm 1"},
    {'?', "identification", read_only, 0, 0, 0, "Shows that the meter is there"},
    {'@', "reset_maximum", reset, 0, 1, 0, "A write resets the maximum"},
    {'A', "reset_minimum", reset, 0, 1, 0, "A write resets the minimum"},
    {'B', "reset_alarm_time", reset, 0, 1, 0, "A write resets the time in alarm"},
    {'C', "reset_total", reset, 0, 1, 0, "A write resets the total"},
    {'D', "reset_alarm1", reset, 0, 1, 0, "A write resets a latched alarm 1"},
    {'E', "limit1", read_write, lowest_value, highest_value, 10000, "Of alarm 1"},
    {'F', "limit2", read_write, lowest_value, highest_value, 10000, "Of alarm 2"},
    {'G', "point1_input", read_write, 0, full_input, 0, "Scaling: an input"},
    {'H', "point1_display", read_write, lowest_value, highest_value, 0, "Scaling: its value"},
    {'I', "point2_input", read_write, 0, full_input, 10000, "Scaling: an input"},
    {'J', "point2_display", read_write, lowest_value, highest_value, 10000, "Scaling: its value"},
    {'K', "point3_input", read_write, 0, full_input, 10000, "Scaling: an input"},
    {'M', "point3_display", read_write, lowest_value, highest_value, 10000, "Scaling: its value"},
    {'N', "point4_input", read_write, 0, full_input, 10000, "Scaling: an input"},
    {'O', "point4_display", read_write, lowest_value, highest_value, 10000, "Scaling: its value"},
    {'P', "point5_input", read_write, 0, full_input, 10000, "Scaling: an input"},
    {'Q', "point5_display", read_write, lowest_value, highest_value, 10000, "Scaling: its value"},
    {'R', "point6_input", read_write, 0, full_input, 10000, "Scaling: an input"},
    {'S', "point6_display", read_write, lowest_value, highest_value, 10000, "Scaling: its value"},
    {'T', "point7_input", read_write, 0, full_input, 10000, "Scaling: an input"},
    {'U', "point7_display", read_write, lowest_value, highest_value, 10000, "Scaling: its value"},
    {'V', "point8_input", read_write, 0, full_input, 10000, "Scaling: an input"},
    {'W', "point8_display", read_write, lowest_value, highest_value, 10000, "Scaling: its value"},
    {'X', "point9_input", read_write, 0, full_input, 10000, "Scaling: an input"},
    {'Y', "point9_display", read_write, lowest_value, highest_value, 10000, "Scaling: its value"},
    {'Z', "point10_input", read_write, 0, full_input, 10000, "Scaling: an input"},
    {'[', "point10_display", read_write, lowest_value, highest_value, 10000, "Scaling: its value"},
    {'\\', "decimal_point", read_write, 0, 4, 0, "Digits behind the point"},
    {']', "analog_minimum", read_write, lowest_value, highest_value, 0,
     "The value at which the analog output begins"},
    {'^', "analog_maximum", read_write, lowest_value, highest_value, 10000,
     "The value at which it is full"},
    {'_', "offset", read_write, 0, highest_value - lowest_value, 0, "Added to the value"},
    {'`', "filter", read_write, 0, 1000, 0, "Tenths of a second, in steps of 5"},
    {'a', "colour", read_write, 0, 3, 0, "Red, green, green to red, red to green"},
    {'b', "limits_locked", read_write, 0, 1, 0, "1 locks the keys for the limits"},
    {'c', "help_off", read_write, 0, 1, 0, "1 turns the help off"},
    {'d', "enter_configuration", read_write, 0, 1, 0, "1 in configuration mode"},
    {'e', "leave_configuration", configuration, 0, 1, 0, "1 outside configuration mode"},
    {'f', "input_type", configuration, 0x1C, 0x25, 0x1D, "The signal; 29 is 4-20 mA"},
    {'i', "mains", configuration, 0, 1, 0, "50 Hz, 60 Hz"},
    {'j', "alarm1_type", configuration, 0, 2, 0, "High, low, none"},
    {'k', "alarm2_type", configuration, 0, 2, 0, "High, low, none"},
    {'l', "output1_use", configuration, 0, 5, 0, "A1nd, A1nr, A1Ld, A1Lr, O12d, O12r"},
    {'m', "output2_use", configuration, 0, 3, 0, "A2_d, A2_r, O12d, O12r"},
    {'n', "analog_type", configuration, 0, 6, 0, "None, 0-5, 1-5, 0-10, 2-10 V, 0-20, 4-20 mA"},
    {'o', "total_base", configuration, 0, 2, 0, "Second, minute, hour"},
    {'p', "gauge_supply", configuration, 0, 1, 0, "5 V, 10 V"},
};

}  // namespace

std::span<const Parameter> parameters() { return table; }

const Parameter* find_parameter(char letter) {
  const auto* found = std::ranges::find(table, letter, &Parameter::letter);
  return found == std::end(table) ? nullptr : found;
}

}  // namespace si2emu::devices::panel_meter
