#pragma once

#include <optional>

#include "db1/location.hpp"

/// The integrated clock, as DB1 and a program see it. All its values are BCD.
namespace si2emu::db1::clock {

/// In a byte of a setting, this keeps the present value. In the alarm, it matches anything.
inline constexpr Byte keep = 0xFF;
/// In the hour's byte, on the 12-hour clock.
inline constexpr Byte afternoon = 0x80;

inline constexpr std::size_t area_size = 44;
/// The present time. An area may be cut short behind it.
inline constexpr std::size_t shortest_area = 8;

/// The bits of the status word.
enum Status : Word {
  bad_time = 1 << 0,
  twelve_hours = 1 << 1,
  take_time = 1 << 2,
  frozen = 1 << 3,
  shown_in_stop = 1 << 4,
  records_stop = 1 << 5,
  bad_hours = 1 << 8,
  counts_hours = 1 << 9,
  take_hours = 1 << 10,
  bad_alarm = 1 << 12,
  alarm_reached = 1 << 13,
  take_alarm = 1 << 14,
};

/// What the block CLP asks for. A setting that is not given is empty.
struct Settings {
  std::optional<Location> area;
  std::optional<Location> status_word;
  Word status = 0;
  std::int16_t correction = 0;  ///< Seconds to add in 30 days.
  Bytes time;
  Bytes alarm;
  Bytes operating_hours;
};

}  // namespace si2emu::db1::clock
