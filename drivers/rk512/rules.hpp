#pragma once

#include "drivers/finding.hpp"

namespace si2emu::drivers::rk512::rules {

inline constexpr Rule bad_command{
    "bad-command", Level::error, "the job is refused with the error 10H, 16H, 34H or 36H",
    "send a header of 10 bytes whose length fits the data, and the rest in continuations"};
inline constexpr Rule not_split{
    "not-split", Level::error, "the job is refused with the error 34H",
    "send at most 128 bytes of data in a telegram, and the rest in continuations"};
inline constexpr Rule error_ignored{
    "error-ignored", Level::error, "the job is over, and its data has not been written",
    "look at the fourth byte of each reaction, and end the job unless it is 0"};
inline constexpr Rule bad_reaction{"bad-reaction", Level::error, "the PLC's job ends with an error",
                                   "react once to each telegram, with its first byte, and with "
                                   "data only to a FETCH that succeeds"};
inline constexpr Rule no_reaction{
    .name = "no-reaction",
    .severity = Level::error,
    .consequence = "the PLC's job ends with an error",
    .remedy = "react to every command, with an error number if it cannot be carried out",
    .depends_on_time = true,
    .is_long_silence = true};
inline constexpr Rule impatient{
    "impatient", Level::warning,
    "when the PLC is slow, its reaction is taken for the reaction to the next command",
    "wait 5 s for a reaction, and longer below 1200 baud"};

}  // namespace si2emu::drivers::rk512::rules
