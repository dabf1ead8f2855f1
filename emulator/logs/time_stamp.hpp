#pragma once

#include <optional>
#include <string_view>

#include "base/time.hpp"

/// Times in a log: a time of day, or a number of seconds or milliseconds.
namespace si2emu::logs {

/// The first in the text, if it has at least two decimals.
std::optional<Duration> find_time(std::string_view text);
/// Removes one from the front. False if there is none.
bool skip_time(std::string_view& text);
/// Removes a date from the front, if a time of day follows it.
void skip_date(std::string_view& text);

}  // namespace si2emu::logs
