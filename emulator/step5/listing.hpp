#pragma once

#include <span>

#include "emulator/step5/block.hpp"
#include "emulator/step5/operations.hpp"
#include "emulator/step5/symbols.hpp"

namespace si2emu::step5 {

struct ListingStyle {
  Language language = Language::german;
  bool with_offsets = false;
  const SymbolTable* symbols = nullptr;
};

/// One line of a block of code.
struct Row {
  enum class Kind { head, statement, raw_word, callee_name, parameter };

  Kind kind;
  std::size_t offset;  ///< In words from the start of the body.
  std::string label;
  std::string text;
  /// A statement's own. For an actual parameter, that which would scan or load it, if there is one.
  const Operation* operation = nullptr;
  Word field = 0;
  bool is_output = false;   ///< An actual parameter that the function block writes.
  bool is_indexed = false;  ///< Behind DO, so that its own number means nothing.

  /// Blank lines and the ends of segments are statements too, but do nothing.
  bool does_something() const {
    return kind == Kind::statement && operation->action != Action::nothing;
  }
  /// Whether the statement takes its operand as a single bit.
  bool is_on_bit() const;
  /// As `operand_name` spells it. Empty for a constant, a label and a formal operand.
  std::string operand() const;
};

/// The parameters of calls are named after the function blocks in `program`. Empty for a data
/// block.
std::vector<Row> rows_of(const Block& block, std::span<const Block> program, Language language);
/// The operand's symbol, and the row's own remark or else the symbol's.
std::string remark_on(const Row& row, const Block& block, const SymbolTable* symbols);

/// The statement at that word of a block's body, for a message.
std::string list_statement(plc::BlockId id, ByteView body, std::size_t offset, Language language);

}  // namespace si2emu::step5
