#pragma once

#include "emulator/step5/program.hpp"

namespace si2emu::step5 {

/// DB1 for `db1::read_text`, from a file that has only that or else a whole program. Throws
/// `InputError`.
SourcePtr db1_source(const ProgramFile& file);
/// The same for a file that is yet to be read.
SourcePtr load_db1_source(const std::string& path);

}  // namespace si2emu::step5
