#include "emulator/plc/calendar.hpp"

#include <algorithm>

#include "base/bcd.hpp"
#include "db1/clock.hpp"

namespace si2emu::plc {
namespace {

namespace chrono = std::chrono;

constexpr int first_year = 1970;  // Of the hundred that two digits stand for.

Byte two_digits(std::int64_t value) {
  return static_cast<Byte>(to_bcd(static_cast<std::uint32_t>(value % 100)));
}

// The numbers behind the first byte, which is not used. Nothing if one of them is not BCD.
template <std::size_t size>
std::optional<std::array<int, size - 1>> numbers_of(const std::array<Byte, size>& bytes) {
  std::array<int, size - 1> numbers{};
  for (std::size_t i = 1; i < size; ++i) {
    numbers[i - 1] = static_cast<int>(from_bcd(bytes[i]));
    if (two_digits(numbers[i - 1]) != bytes[i]) return std::nullopt;
  }
  return numbers;
}

template <std::size_t size>
std::array<Byte, size> overlay(std::array<Byte, size> bytes, ByteView setting) {
  for (std::size_t i = 0; i < size; ++i) {
    if (setting[i] != db1::clock::keep) bytes[i] = setting[i];
  }
  return bytes;
}

}  // namespace

DateAndTime::Words DateAndTime::encode(bool twelve_hours) const {
  const chrono::sys_days midnight = chrono::floor<chrono::days>(instant);
  const chrono::year_month_day date(midnight);
  const chrono::hh_mm_ss time(instant - midnight);
  Byte hour = two_digits((twelve_hours ? make12(time.hours()) : time.hours()).count());
  if (twelve_hours && is_pm(time.hours())) hour |= db1::clock::afternoon;
  return {0,
          two_digits(chrono::weekday(midnight + weekday_shift).c_encoding() + 1),
          two_digits(static_cast<unsigned>(date.day())),
          two_digits(static_cast<unsigned>(date.month())),
          two_digits(static_cast<int>(date.year())),
          hour,
          two_digits(time.minutes().count()),
          two_digits(time.seconds().count())};
}

std::optional<DateAndTime> DateAndTime::with(ByteView setting, bool twelve_hours) const {
  constexpr std::size_t hour_byte = 5;
  Words words = overlay(encode(twelve_hours), setting);
  const bool is_afternoon = twelve_hours && (words[hour_byte] & db1::clock::afternoon) != 0;
  if (is_afternoon) words[hour_byte] -= db1::clock::afternoon;
  const auto numbers = numbers_of(words);
  if (!numbers) return std::nullopt;
  const auto [weekday, day, month, year, hour, minute, second] = *numbers;
  const auto date = chrono::year{year + (1900 + year < first_year ? 2000 : 1900)} / month / day;
  const bool is_hour = twelve_hours ? hour >= 1 && hour <= 12 : hour <= 23;
  if (!date.ok() || weekday < 1 || weekday > 7 || !is_hour || minute > 59 || second > 59)
    return std::nullopt;
  const chrono::hours hours =
      twelve_hours ? make24(chrono::hours{hour}, is_afternoon) : chrono::hours{hour};
  const chrono::sys_days midnight(date);
  return DateAndTime{midnight + hours + chrono::minutes{minute} + chrono::seconds{second},
                     chrono::weekday(weekday - 1) - chrono::weekday(midnight)};
}

bool is_possible_alarm(ByteView setting, bool twelve_hours) {
  constexpr std::size_t year_byte = 4;
  Bytes in_leap_year = to_bytes(setting);
  in_leap_year[year_byte] = 0x92;
  return DateAndTime{}.with(in_leap_year, twelve_hours).has_value();
}

std::array<Byte, 6> encode_hours(chrono::seconds total) {
  const chrono::hh_mm_ss time(total);
  const std::int64_t hours = time.hours().count();
  return {0,
          two_digits(time.seconds().count()),
          two_digits(time.minutes().count()),
          two_digits(hours),
          two_digits(hours / 100),
          two_digits(hours / 10000)};
}

std::optional<chrono::seconds> hours_with(chrono::seconds total, ByteView setting) {
  const auto numbers = numbers_of(overlay(encode_hours(total), setting));
  if (!numbers) return std::nullopt;
  const auto [second, minute, hours, hundreds, ten_thousands] = *numbers;
  if (second > 59 || minute > 59) return std::nullopt;
  return chrono::hours{hours + 100 * hundreds + 10000 * ten_thousands} + chrono::minutes{minute} +
         chrono::seconds{second};
}

}  // namespace si2emu::plc
