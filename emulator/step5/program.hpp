#pragma once

#include "emulator/step5/assembler.hpp"

namespace si2emu::step5 {

struct ProgramFile {
  std::string path;
  std::string content;  ///< As it is on disk.

  /// As STEP 5's own files are.
  bool is_binary() const;
};

struct Program {
  std::vector<Block> blocks;
  SymbolTable symbols;
  Language language = Language::german;  ///< Of its AWL, if it has any.
  std::vector<Diagnostic> warnings;

  /// From program files (`.S5D`), symbol files (`.SEQ`) and AWL. The symbols beside a program file
  /// are read too. Without `language`, that of each AWL file is found out. Throws `InputError`.
  static Program load(const std::vector<ProgramFile>& files, std::optional<Language> language = {});
};

/// Whether it goes into the PLC's memory, which stubs and native code do not.
bool is_loadable(const Block& block);

}  // namespace si2emu::step5
