#pragma once

#include <string>
#include <vector>

#include "emulator/notation/table.hpp"
#include "emulator/unit/plc_setup.hpp"

/// A PLC's configuration in plain words.
namespace si2emu::unit {

/// The driver, its line and its settings, and where the mailboxes and coordination bytes are.
Rows describe_interface(const plc::Si2& si2);
/// Hex and decimal and, for a coordination byte, its meaning.
std::string show_value(plc::Plc& plc, const plc::Address& address, Word value);
std::string describe_coordination(const plc::Si2& si2, plc::Slot slot);
std::string describe_program(const PlcSetup& setup);
/// What a job would send now. Empty if it would be refused.
Bytes data_to_send(const plc::Si2& si2);
/// What one of the system data words 46-63 holds.
std::string_view system_word_meaning(int number);
std::string describe(const plc::Delivery& delivery, const drivers::CodeTable& codes,
                     const Records& records);

}  // namespace si2emu::unit
