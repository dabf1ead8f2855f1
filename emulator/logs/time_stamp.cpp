#include "emulator/logs/time_stamp.hpp"

#include "emulator/logs/scanning.hpp"

namespace si2emu::logs {
namespace {

struct Stamp {
  Duration time;
  bool is_exact;
};

std::optional<Stamp> take_decimals(Text& text, Duration whole, Duration unit, Text points) {
  if (text.size() < 2 || !is_one_of(text[0], points) || !is_digit(text[1]))
    return Stamp{whole, false};
  text.remove_prefix(1);
  const Text digits = take_while(text, is_digit);
  for (const char digit : digits.substr(0, 9)) {
    unit /= 10;
    whole += (digit - '0') * unit;
  }
  return Stamp{whole, digits.size() >= 2};
}

std::optional<Stamp> take_time_of_day(Text& text) {
  Text rest = text;
  Duration time{};
  for (int part = 0; part < 3; ++part) {
    if (part > 0 && !take(rest, ":")) return std::nullopt;
    const Text digits = take_while(rest, is_digit);
    if (digits.size() != 2 && (part > 0 || digits.size() != 1)) return std::nullopt;
    time = time * 60 + std::chrono::seconds(*parse_unsigned(digits));
  }
  // In a CSV, a comma is more often in front of a byte than of milliseconds.
  const bool has_milliseconds = rest.size() > 3 &&
                                std::ranges::all_of(rest.substr(1, 3), is_digit) &&
                                (rest.size() == 4 || !is_alphanumeric(rest[4]));
  const std::optional<Stamp> stamp = take_decimals(rest, time, 1s, has_milliseconds ? ".,:" : ".");
  if (rest.size() > 1 && rest[0] == ':' && hex_value(rest[1]) >= 0) return std::nullopt;
  text = rest;
  return stamp;
}

// `01:05.000`
std::optional<Stamp> take_minutes(Text& text) {
  Text rest = text;
  const Text minutes = take_while(rest, is_digit);
  const Text seconds = take(rest, ":") ? take_while(rest, is_digit) : "";
  if (minutes.empty() || minutes.size() > 4 || seconds.size() != 2 || !rest.starts_with('.'))
    return std::nullopt;
  text = rest;
  return take_decimals(
      text, std::chrono::seconds(*parse_unsigned(minutes) * 60 + *parse_unsigned(seconds)), 1s,
      ".");
}

std::optional<Stamp> take_seconds(Text& text) {
  if (std::optional<Stamp> stamp = take_minutes(text)) return stamp;
  Text rest = text;
  const Text digits = take_while(rest, is_digit);
  if (digits.empty() || digits.size() > 10 || !rest.starts_with('.')) return std::nullopt;
  constexpr std::uint64_t far_from_overflow = 4'000'000'000;
  std::optional<Stamp> stamp = take_decimals(
      rest, std::chrono::seconds(std::min(*parse_unsigned(digits), far_from_overflow)), 1s, ".");
  if (rest.starts_with('.')) return std::nullopt;  // A date, or a network address.
  if (take(rest, " ms") || take(rest, "ms")) stamp = {stamp->time / 1000, true};
  take(rest, "s");
  text = rest;
  return stamp;
}

}  // namespace

std::optional<Duration> find_time(Text text) {
  for (const auto take_stamp : {take_time_of_day, take_seconds}) {
    for (Text rest = text; !rest.empty();) {
      take_while(rest, [](char c) { return !is_digit(c); });
      if (const std::optional<Stamp> stamp = take_stamp(rest))
        return stamp->is_exact ? std::optional(stamp->time) : std::nullopt;
      take_while(rest, [](char c) { return is_digit(c) || c == '.'; });
    }
  }
  return std::nullopt;
}

bool skip_time(Text& text) { return take_time_of_day(text) || take_seconds(text); }

void skip_date(Text& text) {
  Text rest = text;
  const Text date = take_while(rest, [](char c) { return is_digit(c) || is_one_of(c, "-/."); });
  if (date.size() != 10 || skip(rest, "T ,;\t").empty()) return;
  if (Text time = rest; take_time_of_day(time)) text = rest;
}

}  // namespace si2emu::logs
