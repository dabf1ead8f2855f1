#pragma once

#include "emulator/step5/listing.hpp"

namespace si2emu::step5 {

/// AWL that assembles back to the same words. What cannot be written as a statement is written as
/// `WORD xxxx`. The parameters of calls are named after the function blocks in `program`.
std::string list_block(const Block& block, std::span<const Block> program, ListingStyle style);

/// The name and the size of each block, as remarks, so that it can stand in front of AWL.
std::string list_directory(std::span<const Block> blocks, const SymbolTable* symbols = nullptr);

}  // namespace si2emu::step5
