#pragma once

#include "emulator/plc/plc.hpp"
#include "emulator/step5/program.hpp"

/// What can be checked only once all blocks are known.
namespace si2emu::step5 {

/// Puts the actual parameters that AWL has named into the order of their function block. Throws
/// `InputError`.
void match_parameters(Program& program);

/// Adds warnings about what will not work as its author has meant it.
void find_warnings(Program& program);

/// The same for what depends on the PLC's data blocks and DB1.
std::vector<Diagnostic> warnings_in_plc(const Program& program, const plc::Plc& plc);

}  // namespace si2emu::step5
