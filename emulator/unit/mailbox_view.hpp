#pragma once

#include "emulator/unit/unit.hpp"

namespace si2emu::unit {

/// A mailbox as a programmer shows it: one word to a line, with its address, and with the fields
/// that begin in it.
std::string show_mailbox(Unit& unit, plc::Slot mailbox);

}  // namespace si2emu::unit
