#include "emulator/step5/cross_reference.hpp"

#include <algorithm>
#include <tuple>

#include <fmt/core.h>

#include "emulator/step5/program.hpp"

namespace si2emu::step5 {
namespace {

bool is_writer(const Row& row) {
  using enum Action;
  const Action action = row.operation->action;
  if (row.kind == Row::Kind::parameter) return row.is_output;
  return action == assign || action == set || action == reset || action == transfer ||
         action == set_bit || action == reset_bit || action == generate_data_block ||
         (action >= pulse && action <= count_down);
}

bool is_in_data_block(Operand operand) {
  using enum Operand;
  return operand == data_left || operand == data_right || operand == data_word ||
         operand == data_bit;
}

bool may_open_block(const Row& row) {
  return row.kind == Row::Kind::statement && (row.operation->action == Action::open_data_block ||
                                              row.operation->action == Action::run_parameter);
}

// `open_block` is 0 if it is not known.
Use use_in(const Row& row, plc::BlockId block, Byte open_block) {
  const Operand operand = row.operation->operand;
  const std::string statement =
      row.kind == Row::Kind::parameter ? row.label + " :" + row.text : row.text;
  Use use{row.operand(), {}, {block, row.offset}, statement, is_writer(row)};
  std::string address = use.operand;
  if (is_in_data_block(operand)) {
    address = fmt::format("DB{}.{}", open_block, use.operand);
    if (open_block != 0) use.operand = address;
  } else if (operand == Operand::peripheral_byte || operand == Operand::peripheral_word) {
    address = fmt::format("{}{}{}", use.writes ? 'A' : 'E',
                          operand == Operand::peripheral_byte ? 'B' : 'W', row.field);
  } else if (operand >= Operand::timer_bit) {
    address.resize(address.find('.'));
  }
  use.address = plc::Address::try_parse(address);
  return use;
}

bool overlap(const plc::Address& a, const plc::Address& b) {
  if (a.area != b.area || (a.block != b.block && a.block != 0 && b.block != 0)) return false;
  if (a.width == plc::Address::Width::bit && b.width == plc::Address::Width::bit && a.bit != b.bit)
    return false;
  return a.offset < b.offset + b.size() && b.offset < a.offset + a.size();
}

auto sort_key(const Use& use) {
  const plc::Address address = use.address.value_or(plc::Address{});
  return std::tuple(!use.address, address.area, address.block, address.offset, address.bit,
                    use.operand.size(), use.operand);
}

}  // namespace

std::vector<Use> cross_reference(std::span<const Block> program, Language language) {
  std::vector<Use> uses;
  for (const Block& block : program) {
    if (!is_loadable(block)) continue;
    const std::vector<Row> rows = rows_of(block, program, language);
    const bool opens_several = std::ranges::count_if(rows, may_open_block) > 1;
    Byte open_block = 0;
    for (const Row& row : rows) {
      if (opens_several && row.kind == Row::Kind::statement && !row.label.empty()) open_block = 0;
      if (may_open_block(row)) open_block = row.operand().empty() ? 0 : low_byte(row.field);
      if (!row.operand().empty()) uses.push_back(use_in(row, block.id, open_block));
    }
  }
  std::ranges::stable_sort(uses, {}, sort_key);
  return uses;
}

std::vector<Use> uses_of(std::string_view wanted, std::vector<Use> uses,
                         const SymbolTable& symbols) {
  std::string name = operand_name(wanted);
  const bool is_periphery =
      (name.starts_with("PY") || name.starts_with("PW")) && parse_unsigned(name.substr(2));
  const auto address_of = [](const std::string& text) {
    const std::optional<plc::Address> address = plc::Address::try_parse(text);
    return address ? address : plc::Address::try_parse("DB0." + text);
  };
  const auto is_operand = [&] {
    return is_periphery || address_of(name) || plc::BlockId::parse(name) ||
           std::ranges::count(uses, name, &Use::operand) > 0;
  };
  if (!is_operand()) {
    const Symbol* symbol = symbols.named(wanted.substr(wanted.starts_with('-') ? 1 : 0));
    if (symbol == nullptr)
      throw InputError(in_quotes(wanted) + " is no operand, block or symbol",
                       "write for example A32.0, DB5.DW3 or PB20");
    name = operand_name(symbol->operand);
  }
  const std::optional<plc::Address> address = address_of(name);
  std::erase_if(uses, [&](const Use& use) {
    return address && use.address ? !overlap(*address, *use.address) : use.operand != name;
  });
  std::ranges::stable_partition(uses, &Use::writes);
  return uses;
}

std::string list_uses(std::span<const Use> uses, const SymbolTable& symbols) {
  std::string text;
  const std::string* heading = nullptr;
  for (const Use& use : uses) {
    if (heading == nullptr || *heading != use.operand) {
      heading = &use.operand;
      const Symbol* symbol = symbols.of(use.operand);
      text += trim(
          use.operand +
          (symbol != nullptr ? escape_controls("  -" + symbol->name + "  " + symbol->remark) : ""));
      text += "\n";
    }
    text += fmt::format("  {:14} {:7} {}\n", use.position.name(), use.writes ? "writes" : "",
                        use.statement);
  }
  return text;
}

}  // namespace si2emu::step5
