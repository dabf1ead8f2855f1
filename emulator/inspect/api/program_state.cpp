#include "emulator/inspect/api/program_state.hpp"

#include <set>

#include <boost/json/value.hpp>

#include "emulator/unit/program_view.hpp"

namespace si2emu::inspect {
namespace {

namespace json = boost::json;

json::array bytes_in_use(std::span<const step5::Use> uses, plc::Address::Area area) {
  std::set<std::size_t> bytes;
  for (const step5::Use& use : uses) {
    if (!use.address || use.address->area != area) continue;
    bytes.insert({use.address->offset, use.address->offset + use.address->size() - 1});
  }
  json::array numbers;
  for (const std::size_t byte : bytes) numbers.emplace_back(byte);
  return numbers;
}

}  // namespace

json::object program_of(const unit::Unit& unit) {
  json::object symbols;
  for (const auto& [name, symbol] : unit.setup().program->symbols.all()) {
    symbols[step5::operand_name(symbol.operand)] = {{"name", escape_controls(symbol.name)},
                                                    {"remark", escape_controls(symbol.remark)}};
  }
  const std::vector<step5::Use> uses = cross_reference(unit);
  return {{"symbols", std::move(symbols)},
          {"input_bytes", bytes_in_use(uses, plc::Address::Area::inputs)},
          {"output_bytes", bytes_in_use(uses, plc::Address::Area::outputs)}};
}

json::object listing_of(const unit::Unit& unit, const std::string& name) {
  const plc::BlockId id = unit::parse_code_block(Node::scalar(name), unit.setup());
  if (!unit.plc().blocks().exists(id)) throw InputError(id.name() + " is not in the PLC");
  const step5::Block block = block_in_memory(unit, id);
  json::array rows;
  for (const step5::Row& row : rows_of(unit, block)) {
    const bool has_title = row.kind != step5::Row::Kind::head && block.titles.contains(row.offset);
    rows.push_back(
        json::object{{"offset", row.offset},
                     {"label", row.label},
                     {"text", row.text},
                     {"operand", row.operand()},
                     {"runs", row.does_something()},
                     {"bit", row.is_on_bit()},
                     {"title", has_title ? escape_controls(block.titles.at(row.offset)) : ""},
                     {"remark", remark_on(row, block, &unit.setup().program->symbols)}});
  }
  return {{"block", id.name()}, {"rows", std::move(rows)}};
}

json::object status_of(unit::Unit& unit, const std::string& name, Time now) {
  const plc::BlockId id = unit::parse_code_block(Node::scalar(name), unit.setup());
  const step5::Tracer::Pass& pass = unit.cpu().tracer().look_at(id);
  json::array statements;
  for (std::size_t offset = 0; offset < pass.statements.size(); ++offset) {
    const std::optional<drivers::StatementStatus>& status = pass.statements[offset];
    if (!status) continue;
    statements.push_back(
        json::object{{"offset", offset},
                     {"rlo", status->rlo},
                     {"operand", status->operand ? json::value(*status->operand) : nullptr},
                     {"accu1", status->accu1},
                     {"accu2", status->accu2}});
  }
  return {{"block", id.name()},
          {"address", unit.plc().blocks().address(id)},
          {"age", pass.ended == never ? nullptr : json::value((now - pass.ended) / 1s)},
          {"statements", std::move(statements)}};
}

json::object uses_of(const unit::Unit& unit, const std::string& operand) {
  std::vector<step5::Use> uses = cross_reference(unit);
  if (!operand.empty())
    uses = step5::uses_of(operand, std::move(uses), unit.setup().program->symbols);
  json::array items;
  for (const step5::Use& use : uses) {
    items.push_back(json::object{{"operand", use.operand},
                                 {"block", use.position.block.name()},
                                 {"offset", use.position.offset},
                                 {"text", use.statement},
                                 {"writes", use.writes}});
  }
  return {{"uses", std::move(items)}};
}

}  // namespace si2emu::inspect
