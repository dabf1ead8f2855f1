#include "emulator/unit/program_view.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace si2emu::unit {
namespace {

std::string status_columns(const step5::Row& row, const drivers::BlockStatus& pass) {
  if (!row.does_something()) return "";
  const std::optional<drivers::StatementStatus> status =
      row.offset < pass.size() ? pass[row.offset] : std::nullopt;
  if (!status) return "-";
  const std::string operand =
      status->operand ? fmt::format("{:0{}X}", *status->operand, row.is_on_bit() ? 1 : 4) : "";
  return fmt::format("{:d}    {:7}  {:04X}   {:04X}", status->rlo, operand, status->accu1,
                     status->accu2);
}

}  // namespace

plc::BlockId parse_code_block(const Node& node, const PlcSetup& setup) {
  const std::string& text = node.as_scalar("a block");
  std::optional<plc::BlockId> id = plc::BlockId::parse(text);
  const step5::Symbol* symbol =
      setup.program->symbols.named(text.substr(text.starts_with('-') ? 1 : 0));
  if (!id && symbol != nullptr) id = plc::BlockId::parse(symbol->operand);
  if (!id || id->type == plc::BlockType::db)
    node.refuse(in_quotes(text) + " is not a block of code", "write for example PB20");
  return *id;
}

step5::Block block_in_memory(const Unit& unit, plc::BlockId id) {
  const std::vector<step5::Block>& loaded = unit.setup().program->blocks;
  const ByteView body = unit.plc().blocks().body(id);
  const auto found = std::ranges::find(loaded, id, &step5::Block::id);
  return found != loaded.end() && std::ranges::equal(found->body, body)
             ? *found
             : step5::Block{id, to_bytes(body)};
}

std::vector<step5::Row> rows_of(const Unit& unit, const step5::Block& block) {
  return step5::rows_of(block, unit.setup().program->blocks, unit.setup().program->language);
}

std::vector<step5::Use> cross_reference(const Unit& unit) {
  std::vector<step5::Block> blocks;
  for (const plc::BlockId id : unit.plc().blocks().directory())
    blocks.push_back(block_in_memory(unit, id));
  return step5::cross_reference(blocks, unit.setup().program->language);
}

std::string describe_status(Unit& unit, plc::BlockId id, Time now) {
  const step5::Tracer::Pass& pass = unit.cpu().tracer().look_at(id);
  std::string text = pass.ended != never
                         ? fmt::format("its last pass was {} ago", show_duration(now - pass.ended))
                     : pass.statements.empty() ? "it has not run while it was watched"
                                               : "it has not come to its end";
  text += fmt::format("\n{:28}RLO  operand  ACCU1  ACCU2", "");
  const step5::Block block = block_in_memory(unit, id);
  for (const step5::Row& row : rows_of(unit, block)) {
    if (row.kind == step5::Row::Kind::head) continue;
    if (block.titles.contains(row.offset))
      text += "\n" + escape_controls(block.titles.at(row.offset));
    text += "\n";
    text += trim(fmt::format("{:04X} {:4} :{:16} {:27} {}", row.offset, row.label, row.text,
                             status_columns(row, pass.statements),
                             remark_on(row, block, &unit.setup().program->symbols)));
  }
  return text;
}

std::string with_symbol(const PlcSetup& setup, const std::string& operand) {
  const step5::Symbol* symbol = setup.program->symbols.of(operand);
  return symbol != nullptr ? fmt::format("{} (-{})", operand, escape_controls(symbol->name))
                           : operand;
}

std::string describe_statement(const Unit& unit, step5::Position position) {
  return fmt::format("{} ({})", position.name(),
                     step5::list_statement(position.block, unit.plc().blocks().body(position.block),
                                           position.offset, unit.setup().program->language));
}

}  // namespace si2emu::unit
