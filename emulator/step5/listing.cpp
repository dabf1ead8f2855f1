#include "emulator/step5/listing.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "emulator/step5/constants.hpp"
#include "emulator/step5/integrated.hpp"
#include "emulator/step5/statement.hpp"

namespace si2emu::step5 {
namespace {

// A statement and, for a call, its parameter list.
struct Item {
  std::size_t offset;
  std::size_t words = 1;
  Statement statement;  // Without an operation, these are raw words.
  std::size_t parameters = 0;
};

bool is_plain(std::string_view name, std::string_view forbidden) {
  return std::ranges::all_of(name, [&](char c) {
    return c >= ' ' && c < 0x7F && forbidden.find(c) == std::string_view::npos;
  });
}

// Whether the assembler would read it back as a label or a parameter's name, and as nothing else.
bool is_usable_name(const std::string& name) {
  const std::set<std::string, std::less<>> keywords{"NAME", "BEZ", "DECL", "DES", "BIB", "LIB"};
  return !name.empty() && is_letter(name[0]) && is_plain(name, " :;'") &&
         name.find("/*") == std::string::npos && !keywords.contains(to_upper(name));
}

std::optional<FunctionHead> readable_head(const Block& block) {
  std::optional<FunctionHead> head =
      block.id.type == plc::BlockType::fb ? FunctionHead::decode(block.body) : std::nullopt;
  // AWL cannot spell a head that no statement follows.
  if (!head || 2 * head->words() >= block.body.size()) return std::nullopt;
  if (!is_plain(head->name, ";") || head->name.find("/*") != std::string::npos ||
      head->name.starts_with(' ') || head->name.find("  ") != std::string::npos) {
    return std::nullopt;
  }
  std::set<std::string> names;
  const auto is_readable = [&](const Declaration& d) {
    return is_usable_name(d.name) && names.insert(to_upper(d.name)).second &&
           write_declaration(d, Language::german);
  };
  return std::ranges::all_of(head->parameters, is_readable) ? head : std::nullopt;
}

Item item_at(ByteView body, std::size_t offset) {
  const std::size_t left = body.size() / 2 - offset;
  const Word first = word_at(body, 2 * offset);
  const Word second = left > 1 ? word_at(body, 2 * offset + 2) : 0;
  const Operation& operation = Decoder::instance()(first, second);
  const bool has_second = has_second_word(operation.operand);
  Item item{offset,
            has_second ? 2U : 1U,
            {&operation, static_cast<Word>((has_second ? second : first) & operation.field)}};
  if (operation.operand == Operand::fb) {
    item.parameters = static_cast<Byte>(low_byte(second) - 1);
    if (high_byte(second) != skip_code || item.parameters > max_parameters) return {offset};
    item.words = 2 + item.parameters;
  }
  return operation.action == Action::illegal || item.words > left ? Item{offset} : item;
}

std::vector<Item> items_of(const Block& block, const std::optional<FunctionHead>& head) {
  std::vector<Item> items;
  for (std::size_t offset = head ? head->words() : 0; offset < block.body.size() / 2;
       offset += items.back().words) {
    // Where the head is unreadable, its first word must be raw, or the assembler would add one.
    items.push_back(
        offset == 0 && block.id.type == plc::BlockType::fb ? Item{0} : item_at(block.body, offset));
  }
  return items;
}

std::optional<std::size_t> target_of(const Item& item) {
  const Operand operand =
      item.statement.operation != nullptr ? item.statement.operation->operand : Operand::none;
  if (operand == Operand::label)
    return item.offset + static_cast<std::int8_t>(item.statement.field);
  if (operand == Operand::far_label)
    return item.offset + static_cast<std::int16_t>(item.statement.field);
  return std::nullopt;
}

class CodeLister {
 public:
  CodeLister(const Block& block, std::span<const Block> program, Language language)
      : block_(block),
        program_(program),
        language_(language),
        head_(readable_head(block)),
        items_(items_of(block, head_)) {
    name_labels();
  }

  std::vector<Row> list() {
    using enum Row::Kind;
    if (head_) {
      rows_.push_back({head, 0, "NAME", head_->name});
      for (const Declaration& parameter : head_->parameters)
        rows_.push_back({head, 0, language_ == Language::german ? "BEZ" : "DECL",
                         *write_declaration(parameter, language_)});
    }
    bool is_indexed = false;
    for (const Item& item : items_) {
      const Operation* operation = item.statement.operation;
      const std::optional<std::string> text = text_of(item);
      const std::string label = labels_.contains(item.offset) ? labels_.at(item.offset) : "";
      // The assembler wants to see a block's end, or else be told that there is none.
      if (text && (&item != &items_.back() || *text == "BE")) {
        rows_.push_back({statement, item.offset, label, *text, operation, item.statement.field,
                         false, is_indexed});
        if (operation->operand == Operand::fb) add_parameters(item);
      } else {
        for (std::size_t at = item.offset; at < item.offset + item.words; ++at)
          rows_.push_back({raw_word, at, at == item.offset ? label : "",
                           fmt::format("WORD {:04X}", word_at(block_.body, 2 * at))});
      }
      is_indexed = operation != nullptr && operation->action == Action::index;
    }
    return std::move(rows_);
  }

  std::optional<std::string> text_of(const Item& item) const {
    Statement statement = item.statement;
    if (statement.operation == nullptr) return std::nullopt;
    if (const std::optional<std::size_t> target = target_of(item)) {
      if (!labels_.contains(*target)) return std::nullopt;
      statement.name = labels_.at(*target);
    } else if (statement.operation->operand == Operand::formal) {
      if (!head_ || statement.field == 0 || statement.field > head_->parameters.size())
        return std::nullopt;
      const Declaration& parameter = head_->parameters[statement.field - 1];
      if (!can_use(*statement.operation, parameter)) return std::nullopt;
      statement.name = parameter.name;
    }
    return write_statement(statement, language_);
  }

 private:
  // The programmer's own names are kept, as far as they tell the labels apart: within the segment,
  // or within the block if a jump comes from another segment.
  void name_labels() {
    std::map<std::size_t, int> segments;
    int segment = 0;
    for (const Item& item : items_) {
      segments[item.offset] = segment;
      if (word_at(block_.body, 2 * item.offset) == segment_end) ++segment;
    }
    std::multiset<std::string> own_names;
    for (const auto& [offset, name] : block_.labels) own_names.insert(to_upper(name));

    std::map<std::size_t, bool> is_shared;
    for (const Item& item : items_) {
      const std::optional<std::size_t> target = target_of(item);
      if (target && segments.contains(*target))
        is_shared[*target] |= segments[*target] != segments[item.offset];
    }
    std::set<std::pair<int, std::string>> used;
    int count = 0;
    for (const auto& [offset, shared] : is_shared) {
      std::string name = block_.labels.contains(offset) ? block_.labels.at(offset) : "";
      if (!is_usable_name(name) || (shared && own_names.count(to_upper(name)) > 1) ||
          !used.emplace(segments[offset], to_upper(name)).second) {
        do name = fmt::format("M{:03}", ++count);
        while (own_names.contains(name));
      }
      labels_[offset] = name;
    }
  }

  void add_parameters(const Item& call) {
    const plc::BlockId id{plc::BlockType::fb, low_byte(call.statement.field)};
    std::optional<FunctionHead> callee;
    if (const auto found = std::ranges::find(program_, id, &Block::id); found != program_.end())
      callee = readable_head(*found);
    if (const IntegratedBlock* integrated = find_integrated(id); integrated != nullptr && !callee)
      callee = integrated->head;
    if (callee) rows_.push_back({Row::Kind::callee_name, call.offset + 1, "NAME", callee->name});
    for (std::size_t i = 0; i < call.parameters; ++i) {
      const Declaration* declared =
          callee && i < callee->parameters.size() ? &callee->parameters[i] : nullptr;
      const std::size_t offset = call.offset + 2 + i;
      const Word actual = word_at(block_.body, 2 * offset);
      Row& row =
          rows_.emplace_back(Row{Row::Kind::parameter, offset,
                                 declared != nullptr ? declared->name : fmt::format("P{}", i + 1),
                                 " " + write_actual(actual, declared, language_)});
      if (declared == nullptr || declared->kind == Declaration::constant) continue;
      row.operation = &Decoder::instance()(actual, 0);
      row.field = actual & row.operation->field;
      row.is_output = declared->kind == Declaration::output;
    }
  }

  const Block& block_;
  std::span<const Block> program_;
  Language language_;
  std::optional<FunctionHead> head_;
  std::vector<Item> items_;
  std::map<std::size_t, std::string> labels_;
  std::vector<Row> rows_;
};

}  // namespace

bool Row::is_on_bit() const {
  if (kind != Kind::statement) return false;
  const Action action = operation->action;
  if (action == Action::set || action == Action::reset)
    return operation->operand != Operand::timer && operation->operand != Operand::counter;
  return (action >= Action::and_bit && action <= Action::assign) ||
         (action >= Action::test_bit && action <= Action::reset_bit);
}

std::string Row::operand() const {
  const Operand type = operation != nullptr && !is_indexed ? operation->operand : Operand::none;
  if (type == Operand::none || (type > Operand::db && type < Operand::new_db)) return "";
  return std::string(split(prefixes_of(type, Language::german), ' ').front()) +
         write_field(type, field).value_or("");
}

std::vector<Row> rows_of(const Block& block, std::span<const Block> program, Language language) {
  if (block.id.type == plc::BlockType::db) return {};
  return CodeLister(block, program, language).list();
}

std::string remark_on(const Row& row, const Block& block, const SymbolTable* symbols) {
  const Symbol* symbol = symbols != nullptr ? symbols->of(row.operand()) : nullptr;
  const bool has_own = row.kind != Row::Kind::head && block.remarks.contains(row.offset);
  const std::string own = has_own ? block.remarks.at(row.offset) : "";
  if (symbol == nullptr || own.starts_with("-" + symbol->name)) return escape_controls(own);
  return escape_controls(
      trim(fmt::format("-{}  {}", symbol->name, has_own ? own : symbol->remark)));
}

std::string list_statement(plc::BlockId id, ByteView body, std::size_t offset, Language language) {
  if (offset >= body.size() / 2) return "outside the block";
  const Block block{id, to_bytes(body)};
  return CodeLister(block, {}, language)
      .text_of(item_at(body, offset))
      .value_or(fmt::format("WORD {:04X}", word_at(body, 2 * offset)));
}

}  // namespace si2emu::step5
