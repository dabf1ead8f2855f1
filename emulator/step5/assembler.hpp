#pragma once

#include "emulator/step5/block.hpp"
#include "emulator/step5/operations.hpp"
#include "emulator/step5/symbols.hpp"

namespace si2emu::step5 {

struct Assembly {
  static constexpr std::size_t max_errors = 100;

  std::vector<Block> blocks;
  std::vector<Diagnostic> errors;
  std::vector<Diagnostic> warnings;
  SymbolTable symbols;  ///< Those that were given, and those of a printout's legends.
};

/// Lines before the first that starts a block belong to the block that the file is named after.
Assembly assemble(const SourcePtr& source, Language language, const SymbolTable& symbols = {});

}  // namespace si2emu::step5
