#include "emulator/step5/program_checks.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "emulator/step5/integrated.hpp"
#include "emulator/step5/listing.hpp"

namespace si2emu::step5 {
namespace {

using plc::BlockId;
using plc::BlockType;

class Warnings {
 public:
  explicit Warnings(std::vector<Diagnostic>& list) : list_(list) {}

  void add(const Span& span, const std::string& message, std::string hint = {}) {
    if (seen_.insert(message).second)
      list_.push_back({span, message, std::move(hint), Diagnostic::Severity::warning});
  }

 private:
  std::vector<Diagnostic>& list_;
  std::set<std::string> seen_;
};

const Block* find_block(const Program& program, BlockId id) {
  const auto found = std::ranges::find(program.blocks, id, &Block::id);
  return found == program.blocks.end() ? nullptr : &*found;
}

std::optional<FunctionHead> head_of(const Program& program, BlockId id) {
  if (const IntegratedBlock* integrated = find_integrated(id)) return integrated->head;
  const Block* block = find_block(program, id);
  return block != nullptr && id.type == BlockType::fb ? FunctionHead::decode(block->body)
                                                      : std::nullopt;
}

// The blocks that run, each with its rows.
std::vector<std::pair<const Block*, std::vector<Row>>> code_of(const Program& program) {
  std::vector<std::pair<const Block*, std::vector<Row>>> code;
  for (const Block& block : program.blocks) {
    if (is_loadable(block))
      code.emplace_back(&block, rows_of(block, program.blocks, program.language));
  }
  return code;
}

bool names_block(const Row& row) {
  return row.operation != nullptr && !row.is_indexed && row.operation->operand >= Operand::ob &&
         row.operation->operand < Operand::db;
}

void match_call(Block& block, std::size_t first, const std::vector<WrittenParameter>& written,
                const Program& program, Warnings& warnings) {
  const BlockId callee{BlockType::fb, block.body[2 * first - 3]};
  const std::optional<FunctionHead> head = head_of(program, callee);
  const bool is_indexed =
      first >= 3 && block.lines.contains(first - 3) &&
      Decoder::instance()(word_at(block.body, 2 * first - 6), 0).action == Action::index;
  if (!head || is_indexed) return;
  std::vector<std::string> declared;
  for (const Declaration& parameter : head->parameters)
    declared.push_back(to_upper(parameter.name));
  std::vector<std::string> given(written.size());
  std::ranges::transform(written, given.begin(), &WrittenParameter::name);
  const auto place_of = [&](const std::string& name) {
    return static_cast<std::size_t>(std::ranges::find(declared, name) - declared.begin());
  };
  if (std::ranges::is_permutation(given, declared)) {
    const Bytes body = block.body;
    for (std::size_t i = 0; i < given.size(); ++i) {
      const std::size_t place = given[i] == declared[i] ? i : place_of(given[i]);
      std::ranges::copy(ByteView(body).subspan(2 * (first + i), 2),
                        &block.body[2 * (first + place)]);
    }
    return;
  }
  const std::string hint = "its parameters are " + escape_controls(join(declared, ", "));
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (i < declared.size() && given[i] == declared[i]) continue;
    if (place_of(given[i]) < declared.size())
      throw InputError(written[i].span,
                       fmt::format("the parameters of this call do not fit {}", callee.name()),
                       hint);
    // Our listing numbers those whose names it does not know.
    if (given[i] != fmt::format("P{}", i + 1))
      warnings.add(written[i].span,
                   fmt::format("{} has no parameter {}, so it is taken by its place", callee.name(),
                               in_quotes(given[i])),
                   hint);
  }
}

std::string problem_with_call(const Program& program, BlockId callee, std::size_t parameters) {
  const Block* found = find_block(program, callee);
  if (callee == watchdog_trigger || callee == pid_controller) return "";
  if (find_integrated(callee) == nullptr) {
    if (found == nullptr) return "which is not in the program, so the call does nothing";
    if (found->is_native()) return "which is machine code and is not emulated";
  }
  const std::optional<FunctionHead> head = head_of(program, callee);
  if (!head || head->parameters.size() == parameters) return "";
  return fmt::format("which has {}, with {}", count_of(head->parameters.size(), "parameter"),
                     parameters);
}

void check_row(const Row& row, const Block& block, const Program& program, Warnings& warnings) {
  const std::string name = block.id.name();
  if (row.kind == Row::Kind::raw_word && (row.offset > 0 || block.id.type != BlockType::fb)) {
    const Word word = word_at(block.body, 2 * row.offset);
    if (Decoder::instance()(word, 0xC000).action == Action::illegal &&
        Decoder::instance()(word, 0).action == Action::illegal)
      warnings.add(
          block.span,
          fmt::format(
              "{} has the word {:04X}, which is no operation and stops the PLC if it is reached",
              name, word));
  }
  if (row.kind != Row::Kind::statement || row.is_indexed) return;
  if (names_block(row)) {
    const BlockId callee{block_type_of(row.operation->operand), low_byte(row.field)};
    const std::size_t parameters =
        callee.type == BlockType::fb ? block.body[2 * row.offset + 3] - 1 : 0;
    const std::string problem = problem_with_call(program, callee, parameters);
    if (!problem.empty())
      warnings.add(block.span, fmt::format("{} calls {}, {}", name, callee.name(), problem));
  }
  if (row.operation->action == Action::transfer &&
      row.operation->operand == Operand::peripheral_word && plc::is_on_analog_module(row.field))
    warnings.add(
        block.span,
        fmt::format("{} writes {}, which does not reach an analog module", name, row.operand()),
        "write its output word, or use FB251");
}

bool is_called_by_firmware(BlockId id) {
  constexpr Byte numbers[] = {1, 3, 13, 21, 22, 34};
  return std::ranges::count(numbers, id.number) != 0;
}

}  // namespace

void match_parameters(Program& program) {
  Warnings warnings(program.warnings);
  for (Block& block : program.blocks) {
    for (const auto& [first, written] : block.calls)
      match_call(block, first, written, program, warnings);
  }
}

void find_warnings(Program& program) {
  Warnings warnings(program.warnings);
  std::set<std::string> called;
  for (const auto& [block, rows] : code_of(program)) {
    for (const Row& row : rows) {
      check_row(row, *block, program, warnings);
      if (names_block(row)) called.insert(row.operand());
    }
  }
  for (const Block& block : program.blocks) {
    if (block.id.type == BlockType::ob && is_loadable(block) && !is_called_by_firmware(block.id) &&
        !called.contains(block.id.name()))
      warnings.add(block.span, fmt::format("an S5-95U never calls {}", block.id.name()),
                   "it calls OB1, OB3, OB13, OB21, OB22 and OB34");
  }
}

std::vector<Diagnostic> warnings_in_plc(const Program& program, const plc::Plc& plc) {
  std::vector<Diagnostic> list;
  if (program.blocks.empty()) return list;
  Warnings warnings(list);
  const auto code = code_of(program);
  std::set<Word> generated;
  for (const auto& [block, rows] : code) {
    for (const Row& row : rows) {
      if (row.does_something() && row.operation->action == Action::generate_data_block)
        generated.insert(row.field);
    }
  }
  const db1::Onboard onboard = plc.interpret_db1().onboard;
  for (const auto& [block, rows] : code) {
    for (const Row& row : rows) {
      const Operand operand =
          row.operation != nullptr && !row.is_indexed ? row.operation->operand : Operand::none;
      const Byte number = low_byte(row.field);
      if (operand == Operand::db && !generated.contains(number) &&
          !plc.blocks().exists(plc::data_block(number)))
        warnings.add(
            block->span,
            fmt::format("{} opens DB{}, which does not exist", block->id.name(), number),
            fmt::format("add it to the program, or create it with plc.blocks: {{DB{}: 256}}",
                        number));
      const bool is_input = operand == Operand::input_bit || operand == Operand::input_byte ||
                            operand == Operand::input_word;
      if (is_input && plc::is_left_out_of_image(number, onboard))
        warnings.add(
            block->span,
            fmt::format("{} uses {}, an onboard analog input that DB1 does not put into the image",
                        block->id.name(), row.operand()),
            fmt::format("write OBA: AI {} ; in DB1",
                        (number - plc::onboard::analog_inputs) / 2 + 1));
    }
  }
  return list;
}

}  // namespace si2emu::step5
