#pragma once

#include <optional>
#include <string>

#include "base/source.hpp"
#include "emulator/step5/function_block.hpp"
#include "emulator/step5/operations.hpp"

/// The pieces of AWL that stand behind a line's colon, read and written. A reader throws `Mistake`,
/// or gives nothing if the text is not meant to be such a piece.
namespace si2emu::step5 {

struct Mistake {
  std::string message;
  std::string hint;
};

struct Statement {
  const Operation* operation = nullptr;
  Word field = 0;
  std::string name;  ///< Of the label or the formal operand.
};

Statement read_statement(std::string_view text, Language language);
/// Whether it is a statement, or would be one but for a slip in its operand.
bool looks_like_statement(std::string_view text, Language language);
/// Whether the operation can have this parameter as its formal operand.
bool can_use(const Operation& operation, const Declaration& parameter);
/// Nothing if its operand cannot be written.
std::optional<std::string> write_statement(const Statement& statement, Language language);

/// An actual parameter, as the word in the call's list.
std::optional<Word> read_actual(std::string_view text, Language language);
std::string write_actual(Word actual, const Declaration* declared, Language language);

/// `DUAL  E/A/D/B/T/Z: E  BI/BY/W/D: W`, or `DUAL EW`.
Declaration read_declaration(std::string_view text, Language language);
std::optional<std::string> write_declaration(const Declaration& declaration, Language language);

/// `KH = 0D0A;` or `KC = 'text';`
Bytes read_data_row(std::string_view text, Language language);

}  // namespace si2emu::step5
