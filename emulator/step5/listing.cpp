#include "emulator/step5/listing.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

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
         !keywords.contains(to_upper(name));
}

std::optional<FunctionHead> readable_head(const Block& block) {
  std::optional<FunctionHead> head =
      block.id.type == plc::BlockType::fb ? FunctionHead::decode(block.body) : std::nullopt;
  // AWL cannot spell a head that no statement follows.
  if (!head || 2 * head->words() >= block.body.size()) return std::nullopt;
  if (!is_plain(head->name, ";") || head->name.starts_with(' ') ||
      head->name.find("  ") != std::string::npos) {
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
  CodeLister(const Block& block, std::span<const Block> program, ListingStyle style)
      : block_(block),
        program_(program),
        style_(style),
        head_(readable_head(block)),
        items_(items_of(block, head_)) {
    name_labels();
  }

  std::string list() {
    if (head_) {
      add(0, "NAME", head_->name);
      for (const Declaration& parameter : head_->parameters) {
        add(0, style_.language == Language::german ? "BEZ" : "DECL",
            *write_declaration(parameter, style_.language));
      }
    }
    for (const Item& item : items_) {
      const std::optional<std::string> text = text_of(item);
      const std::string label = labels_.contains(item.offset) ? labels_.at(item.offset) : "";
      // The assembler wants to see a block's end, or else be told that there is none.
      if (text && (&item != &items_.back() || *text == "BE")) {
        add(item.offset, label, *text);
        if (item.statement.operation->operand == Operand::fb) add_parameters(item);
        continue;
      }
      for (std::size_t at = item.offset; at < item.offset + item.words; ++at) {
        add(at, at == item.offset ? label : "",
            fmt::format("WORD {:04X}", word_at(block_.body, 2 * at)));
      }
    }
    return std::move(text_);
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
      statement.name = head_->parameters[statement.field - 1].name;
    }
    return write_statement(statement, style_.language);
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
    if (callee) add(call.offset + 1, "NAME", callee->name);
    for (std::size_t i = 0; i < call.parameters; ++i) {
      const Declaration* declared =
          callee && i < callee->parameters.size() ? &callee->parameters[i] : nullptr;
      const std::size_t offset = call.offset + 2 + i;
      add(offset, declared != nullptr ? declared->name : fmt::format("P{}", i + 1),
          " " + write_actual(word_at(block_.body, 2 * offset), declared, style_.language));
    }
  }

  void add(std::size_t offset, std::string_view label, std::string_view text) {
    if (style_.with_offsets) text_ += fmt::format("{:04X} ", offset);
    text_ += fmt::format("{:4} :{}\n", label, text);
  }

  const Block& block_;
  std::span<const Block> program_;
  ListingStyle style_;
  std::optional<FunctionHead> head_;
  std::vector<Item> items_;
  std::map<std::size_t, std::string> labels_;
  std::string text_;
};

// Six or more printable characters in a row are taken for text.
std::string list_data(ByteView body, Language language) {
  constexpr std::size_t row_size = 24;
  std::string text;
  for (std::size_t at = 0; at + 1 < body.size();) {
    std::size_t size = 0;
    while (size < row_size && at + size + 1 < body.size() &&
           is_plain(chars_of(body.subspan(at + size, 2)), "'"))
      size += 2;
    const bool is_text = size >= 6 || (size > 0 && text.ends_with("';\n"));
    text += is_text ? fmt::format("{:4}: {} ='{}';\n", at / 2,
                                  prefixes_of(Operand::characters, language),
                                  chars_of(body.subspan(at, size)))
                    : fmt::format("{:4}: KH = {:04X};\n", at / 2, word_at(body, at));
    at += is_text ? size : 2;
  }
  return text;
}

}  // namespace

std::string list_block(const Block& block, std::span<const Block> program, ListingStyle style) {
  std::string text = fmt::format("{} {}\n", type_name(block.id.type), block.id.number);
  if (block.flags != Block::usual_flags(block.id.type))
    text += "###PG:" + without_spaces(to_hex(block.flags)) + "\n";
  return text + (block.id.type == plc::BlockType::db ? list_data(block.body, style.language)
                                                     : CodeLister(block, program, style).list());
}

std::string list_statement(plc::BlockId id, ByteView body, std::size_t offset, Language language) {
  if (offset >= body.size() / 2) return "outside the block";
  const Block block{id, to_bytes(body)};
  return CodeLister(block, {}, {language})
      .text_of(item_at(body, offset))
      .value_or(fmt::format("WORD {:04X}", word_at(body, 2 * offset)));
}

std::vector<std::pair<plc::BlockId, std::size_t>> calls_in(const Block& block) {
  std::vector<std::pair<plc::BlockId, std::size_t>> calls;
  if (block.id.type == plc::BlockType::db || block.is_native()) return calls;
  const std::optional<FunctionHead> head =
      block.id.type == plc::BlockType::fb ? FunctionHead::decode(block.body) : std::nullopt;
  bool is_indexed = false;  // Then the number in the statement means nothing.
  for (const Item& item : items_of(block, head)) {
    const Operation* operation = item.statement.operation;
    const Action action = operation != nullptr ? operation->action : Action::illegal;
    if (!is_indexed && (action == Action::call || action == Action::call_if)) {
      calls.emplace_back(
          plc::BlockId{block_type_of(operation->operand), low_byte(item.statement.field)},
          item.parameters);
    }
    is_indexed = action == Action::index;
  }
  return calls;
}

}  // namespace si2emu::step5
