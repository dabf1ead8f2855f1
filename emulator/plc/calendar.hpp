#pragma once

#include <array>
#include <chrono>
#include <optional>

#include "base/bytes.hpp"

namespace si2emu::plc {

/// What the integrated clock shows. Its weekday is set by itself, and need not fit the date.
struct DateAndTime {
  /// Four words: nothing and the weekday; day and month; year and hour; minute and second.
  using Words = std::array<Byte, 8>;

  std::chrono::sys_seconds instant{std::chrono::sys_days{std::chrono::year{1989} / 1 / 1} +
                                   std::chrono::hours{12}};
  std::chrono::days weekday_shift{};  ///< From the date's true weekday.

  Words encode(bool twelve_hours) const;
  /// With the bytes of a setting in place of its own. Nothing if there is no such time.
  std::optional<DateAndTime> with(ByteView setting, bool twelve_hours) const;
};

/// Whether the clock can ever show this, in a leap year. The year's byte means nothing.
bool is_possible_alarm(ByteView setting, bool twelve_hours);

/// Three words: nothing and the seconds; minutes and hours; hundreds and ten thousands of hours.
std::array<Byte, 6> encode_hours(std::chrono::seconds total);
/// As `DateAndTime::with`.
std::optional<std::chrono::seconds> hours_with(std::chrono::seconds total, ByteView setting);

}  // namespace si2emu::plc
