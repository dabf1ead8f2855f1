#pragma once

#include <string>

#include "drivers/link.hpp"

/// A dialogue is a list with commas. `> 02` is sent by the PC, `= 02` too but without a pause
/// behind its last character, `< 10` reaches it, `+220` lets that many milliseconds pass, `x`
/// closes the port, and `?` makes the monitor lose track.
namespace si2emu::test {

/// One line for each.
std::string findings_of(const drivers::MonitorMaker& make, const std::string& dialogue);
/// Only their names, with spaces between.
std::string rules_of(const drivers::MonitorMaker& make, const std::string& dialogue);

}  // namespace si2emu::test
