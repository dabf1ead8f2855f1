#pragma once

#include "emulator/step5/cross_reference.hpp"
#include "emulator/unit/unit.hpp"

/// The program as it is in a PLC's memory, with the symbols and remarks of the files that it came
/// from.
namespace si2emu::unit {

/// By its name or its symbol. Throws `InputError` unless that is a block of code.
plc::BlockId parse_code_block(const Node& node, const PlcSetup& setup);
step5::Block block_in_memory(const Unit& unit, plc::BlockId id);
std::vector<step5::Row> rows_of(const Unit& unit, const step5::Block& block);
std::vector<step5::Use> cross_reference(const Unit& unit);

/// The block's listing, with what each statement had in its last pass.
std::string describe_status(Unit& unit, plc::BlockId id, Time now);
/// `A32.0 (-Lamp)`, or just `A32.0`.
std::string with_symbol(const PlcSetup& setup, const std::string& operand);
/// `PB20 at 001A (= A 32.0)`
std::string describe_statement(const Unit& unit, step5::Position position);

}  // namespace si2emu::unit
