#pragma once

#include <map>
#include <string>

#include "base/source.hpp"

namespace si2emu::step5 {

struct Symbol {
  std::string name;
  std::string operand;  ///< As it was written.
  std::string remark;
};

/// The names that a plant has given to its operands and blocks.
class SymbolTable {
 public:
  /// Replaces one of the same name.
  void add(const Symbol& symbol);
  /// Adds those of a `.SEQ` file.
  void read(const Source& file);

  // Both give null if there is none.
  const Symbol* named(std::string_view name) const;
  /// `operand` is spelled as `operand_name` gives it.
  const Symbol* of(const std::string& operand) const;

  /// By the name in upper case.
  const std::map<std::string, Symbol>& all() const { return by_name_; }

 private:
  std::map<std::string, Symbol> by_name_;
  std::map<std::string, Symbol> by_operand_;
};

/// One spelling for each operand, which is the German one without blanks: `I 32.0` is `E32.0`.
std::string operand_name(std::string_view text);

}  // namespace si2emu::step5
