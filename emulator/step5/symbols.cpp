#include "emulator/step5/symbols.hpp"

#include "emulator/plc/address.hpp"

namespace si2emu::step5 {

void SymbolTable::add(const Symbol& symbol) {
  by_name_[to_upper(symbol.name)] = symbol;
  by_operand_[operand_name(symbol.operand)] = symbol;
}

// Each line has a tab, the operand, a tab, the symbol, and perhaps a tab and a remark.
void SymbolTable::read(const Source& file) {
  for (const std::string_view line : split(file.text, '\n')) {
    std::vector<std::string_view> fields = split(line.substr(line.starts_with('\t') ? 1 : 0), '\t');
    fields.resize(3);
    const Symbol symbol{std::string(trim(fields[1])), std::string(trim(fields[0])),
                        std::string(trim(fields[2]))};
    if (!symbol.name.empty() && !symbol.operand.empty()) add(symbol);
  }
}

const Symbol* SymbolTable::named(std::string_view name) const {
  const auto found = by_name_.find(to_upper(name));
  return found == by_name_.end() ? nullptr : &found->second;
}

const Symbol* SymbolTable::of(const std::string& operand) const {
  const auto found = by_operand_.find(operand);
  return found == by_operand_.end() ? nullptr : &found->second;
}

std::string operand_name(std::string_view text) {
  const std::optional<plc::Address> address = plc::Address::try_parse(text);
  return address ? address->name() : to_upper(without_spaces(text));
}

}  // namespace si2emu::step5
