#include "emulator/step5/assembler.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/core.h>

#include "base/encoding.hpp"
#include "emulator/step5/awl_line.hpp"
#include "emulator/step5/statement.hpp"

namespace si2emu::step5 {
namespace {

constexpr std::size_t max_body_size = plc::map::end - plc::map::user_ram - plc::header_size - 2;
constexpr Word block_end = 0x6500;
constexpr const char* how_to_find_loss =
    "look for lines or a page that are missing, or there twice";

std::string_view remark_in(std::string_view text) {
  const std::size_t start = std::min(text.find(';'), text.find("//"));
  return trim(text.substr(std::min(text.find_first_not_of(";/", start), text.size())));
}

void warn(Assembly& assembly, const Span& where, std::string message, std::string hint) {
  if (assembly.warnings.size() < Assembly::max_errors)
    assembly.warnings.push_back(
        {where, std::move(message), std::move(hint), Diagnostic::Severity::warning});
}

// The name ends where two blanks follow, because it may have single ones.
void add_legend(const AwlText& text, Assembly& assembly) {
  for (const AwlLine& line : text.lines()) {
    if (line.kind != AwlLine::Kind::symbol) continue;
    const std::string name(
        line.text.substr(0, std::min(line.text.find("  "), line.text.find('\t'))));
    const Symbol* known = assembly.symbols.named(name);
    if (known == nullptr && !name.empty()) {
      assembly.symbols.add(
          {name, std::string(line.label), std::string(trim(line.text.substr(name.size())))});
    } else if (known != nullptr && operand_name(known->operand) != operand_name(line.label)) {
      warn(assembly, text.span_of(line),
           fmt::format("the symbol {} stands for {} already, and keeps that meaning",
                       in_quotes(name), in_quotes(known->operand)),
           "give each operand its own symbol");
    }
  }
}

// Turns the lines of one block into its words.
class BlockAssembler {
 public:
  /// `printed_length` is 0 unless a page head has told it.
  BlockAssembler(plc::BlockId id, const Span& span, Language language, Assembly& assembly,
                 std::size_t printed_length = 0)
      : block_{.id = id, .span = span, .file = span.source->name},
        language_(language),
        assembly_(assembly),
        printed_length_(printed_length) {}

  plc::BlockId id() const { return block_.id; }

  void add(const AwlLine& line, const Span& where) {
    const std::string label = to_upper(line.label);
    if (line.kind == AwlLine::Kind::header_flags) {
      read_flags(trim(line.text));
    } else if (line.kind == AwlLine::Kind::title) {
      if (!line.text.empty()) block_.titles[body().size() / 2] = line.text;
    } else if (line.kind == AwlLine::Kind::description) {
      if (looks_like_statement(line.text, language_))
        warn(assembly_, where, "this is taken for the segment's description, and is not run",
             "if it is a statement, put it behind an address and a colon");
    } else if (block_.id.type == plc::BlockType::db) {
      add_data(line, where);
    } else if (label == "NAME" || label == "BIB" || label == "LIB") {
      // Behind a call, the name only repeats that of the block which is called.
      if (label == "NAME" && is_in_head()) set_name(line.text);
    } else if (label == "BEZ" || label == "DECL" || label == "DES") {
      declare(line.text);
    } else if (const std::string text = with_symbol_replaced(line.text);
               !add_actual(label, text, where)) {
      add_statement(line, text, where);
    }
    if (body().size() > max_body_size)
      throw InputError(where, block_.id.name() + " is larger than the PLC's memory");
  }

  Block finish() {
    std::vector<Diagnostic>& errors = assembly_.errors;
    for (const Jump& jump : jumps_) {
      try {
        resolve(jump);
      } catch (const Mistake& mistake) {
        errors.push_back({jump.where, mistake.message, mistake.hint});
      }
    }
    if (block_.id.type != plc::BlockType::db && !is_closed_ && errors.empty()) {
      errors.push_back({block_.span, block_.id.name() + " does not end with BE", "add ':BE'"});
    }
    if (const std::size_t words = (plc::header_size + body().size()) / 2; words < printed_length_)
      warn(assembly_, block_.span,
           fmt::format("{} has {} words with its header, but the printout says {}",
                       block_.id.name(), words, printed_length_),
           how_to_find_loss);
    return std::move(block_);
  }

 private:
  struct Jump {
    std::size_t word;
    int segment;
    bool is_far;
    std::string label;
    Span where;
  };

  Bytes& body() { return block_.body; }
  bool is_in_head() const { return block_.id.type == plc::BlockType::fb && block_.body.empty(); }

  void read_flags(std::string_view digits) {
    const auto value = parse_unsigned(digits, 16);
    if (!value || digits.size() != 8) throw Mistake{"expected eight hex digits"};
    block_.flags = {high_byte(*value >> 16), low_byte(*value >> 16), high_byte(*value),
                    low_byte(*value)};
  }

  void add_data(const AwlLine& line, const Span& where) {
    if (line.label.empty() && (trim(line.text).empty() || line.text.starts_with(';'))) return;
    const std::optional<std::uint64_t> number =
        line.label.empty() ? body().size() / 2 : parse_unsigned(line.label);
    if (!number || *number > max_body_size / 2)
      throw Mistake{in_quotes(line.label) + " is not the number of a data word"};
    if (2 * *number < body().size())
      throw Mistake{fmt::format("the rows before reach to DW{}", body().size() / 2 - 1)};
    if (printed_length_ != 0 && 2 * *number > body().size())
      warn(assembly_, where, "the rows jump here", how_to_find_loss);
    // A printout ends with the number of the word behind the last.
    const Bytes row = trim(line.text).empty() ? Bytes{} : read_data_row(line.text, language_);
    body().resize(2 * *number);
    append(body(), row);
  }

  void set_name(std::string_view text) {
    text = trim(text);
    text = trim(text.substr(0, std::min({text.find('\t'), text.find("  "), text.find(';')})));
    head_.name = utf8_to_latin1(text).value_or(std::string(9, '?'));
    if (head_.name.size() > 8) throw Mistake{"a function block's name has up to 8 characters"};
    has_head_ = true;
  }

  void declare(std::string_view text) {
    if (!is_in_head())
      throw Mistake{"parameters are declared only in a function block, before its first statement"};
    if (head_.parameters.size() == max_parameters)
      throw Mistake{"a function block has up to 40 parameters"};
    Declaration declaration = read_declaration(text, language_);
    if (position_of(to_upper(declaration.name)))
      throw Mistake{in_quotes(declaration.name) + " is declared twice"};
    head_.parameters.push_back(std::move(declaration));
    has_head_ = true;
  }

  std::optional<std::size_t> position_of(const std::string& name) const {
    const auto found = std::ranges::find_if(
        head_.parameters, [&](const Declaration& d) { return to_upper(d.name) == name; });
    return found == head_.parameters.end() ? std::nullopt
                                           : std::optional(found - head_.parameters.begin() + 1);
  }

  // STEP 5 writes a symbol with a hyphen in front, in the place of the operand. It may have blanks,
  // so the longest that fits is taken.
  std::string with_symbol_replaced(std::string_view text) const {
    constexpr std::size_t most_words = 12;
    const std::vector<std::string_view> words = split_words(text.substr(0, text.find(';')));
    const std::size_t first = !words.empty() && words[0].starts_with('-') ? 0 : 1;
    if (first >= words.size() || !words[first].starts_with('-') || to_upper(words[0]) == "-F")
      return std::string(text);
    for (std::size_t count = std::min(words.size() - first, most_words); count > 0; --count) {
      const std::string_view written(words[first].begin(), words[first + count - 1].end());
      if (const Symbol* symbol = assembly_.symbols.named(written.substr(1)))
        return std::string(text).replace(written.data() - text.data(), written.size(),
                                         symbol->operand);
    }
    return std::string(text);
  }

  bool add_actual(const std::string& label, std::string_view text, const Span& where) {
    const std::optional<Word> actual =
        parameter_list_ && !label.empty() ? read_actual(text, language_) : std::nullopt;
    if (!actual) return false;
    if (++body()[*parameter_list_ + 1] > max_parameters + 1)
      throw Mistake{"a call has up to 40 parameters"};
    append_word(body(), *actual);
    block_.calls[*parameter_list_ / 2 + 1].push_back({label, where});
    return true;
  }

  // They count words or bytes, but not both.
  void check_address(const AwlLine& line, const Span& where) {
    if (!line.address) return;
    if (last_address_) {
      const auto [address, size] = *last_address_;
      may_count_bytes_ = may_count_bytes_ && *line.address == address + (body().size() - size);
      may_count_words_ = may_count_words_ && *line.address == address + (body().size() - size) / 2;
    }
    if (!may_count_bytes_ && !may_count_words_) {
      warn(assembly_, where, "the addresses jump here, or just before", how_to_find_loss);
      may_count_bytes_ = may_count_words_ = true;
    }
    last_address_ = {*line.address, body().size()};
  }

  // Nothing but its distance from the colon tells a remark from a statement.
  bool is_remark_line(const AwlLine& line, std::string_view text, const Span& where) {
    if (line.gap != AwlLine::Gap::doubtful) return line.gap == AwlLine::Gap::wide;
    const bool is_remark = !looks_like_statement(text, language_);
    if (std::ranges::any_of(text.substr(0, std::min(text.find(';'), text.find("//"))), is_letter)) {
      warn(assembly_, where,
           is_remark ? "this is taken for a remark, because it stands away from its colon"
                     : "this is taken for a statement, although it stands away from its colon",
           "move a statement up to the colon, and put ';' in front of a remark");
    }
    return is_remark;
  }

  // In a printout, whatever stands far behind the operation is no operand.
  std::string_view without_far_text(std::string_view text, const Span& where) {
    const std::size_t far = text.find(std::string(12, ' '), text.size() - trim_front(text).size());
    const std::string_view near = text.substr(0, far);
    // O is the one operation that is valid with an operand and without.
    if (to_upper(trim(near)) == "O" && read_actual(text.substr(near.size()), language_))
      warn(assembly_, where, "this is taken for a bare O with a remark",
           "move an operand up to the O, and put ';' in front of a remark");
    return near;
  }

  void add_statement(const AwlLine& line, std::string_view text, const Span& where) {
    const std::string label = to_upper(line.label);
    if (is_remark_line(line, text, where)) text = "";
    if (line.address) text = without_far_text(text, where);
    const std::vector<std::string_view> words = split_words(text);
    const bool is_raw = words.size() >= 2 && to_upper(words[0]) == "WORD";
    // A listing writes a head that it cannot read as raw words too.
    if (is_in_head() && (has_head_ || !is_raw)) body() = head_.encode();
    parameter_list_.reset();
    if (!label.empty() && !is_digit(label[0])) {
      if (!labels_[label].emplace(segment_, body().size() / 2).second)
        throw Mistake{"the label " + in_quotes(label) + " is used twice in this segment"};
      block_.labels[body().size() / 2] = label;
    }
    check_address(line, where);
    block_.lines[body().size() / 2] = line.number;
    if (const std::string_view remark = remark_in(line.text); !remark.empty())
      block_.remarks[body().size() / 2] = remark;
    if (!is_raw) return add_words(read_statement(text, language_), where);
    const auto word = parse_unsigned(words[1], 16);
    if (!word || *word > 0xFFFF) throw Mistake{"WORD takes 0000 to FFFF"};
    append_word(body(), *word);
    is_closed_ = true;
  }

  void add_words(Statement statement, const Span& where) {
    const Operation& operation = *statement.operation;
    if (operation.operand == Operand::formal) {
      const std::optional<std::size_t> position = position_of(statement.name);
      if (!position) throw Mistake{"no parameter " + in_quotes(statement.name) + " is declared"};
      if (!can_use(operation, head_.parameters[*position - 1]))
        throw Mistake{in_quotes(statement.name) + " is a constant",
                      "load it with LW =" + statement.name};
      statement.field = static_cast<Word>(*position);
    } else if (!statement.name.empty()) {
      jumps_.push_back({body().size() / 2, segment_, operation.operand == Operand::far_label,
                        statement.name, where});
    }
    if (has_second_word(operation.operand)) append_word(body(), operation.code);
    append_word(body(),
                (has_second_word(operation.operand) ? operation.second_code : operation.code) |
                    statement.field);
    if (operation.operand == Operand::fb) {
      parameter_list_ = body().size();
      append_word(body(), make_word(skip_code, 1));
    }
    if ((operation.code | statement.field) == segment_end) ++segment_;
    is_closed_ = operation.code == block_end || (is_closed_ && operation.german.empty());
  }

  // Each segment has labels of its own. Those of other segments are found if they are unique.
  std::size_t target_of(const Jump& jump) {
    const std::map<int, std::size_t>& places = labels_[jump.label];
    if (places.contains(jump.segment)) return places.at(jump.segment);
    if (places.size() == 1) return places.begin()->second;
    throw Mistake{"there is no label " + in_quotes(jump.label) +
                  (places.empty() ? " in this block" : " in this segment, and several in others")};
  }

  void resolve(const Jump& jump) {
    const auto distance = static_cast<std::ptrdiff_t>(target_of(jump) - jump.word);
    if (!jump.is_far && distance != static_cast<std::int8_t>(distance)) {
      throw Mistake{fmt::format("the label is {} words away, and a jump reaches 127", distance),
                    "jump there in two steps"};
    }
    if (jump.is_far) body()[2 * jump.word + 2] = high_byte(distance);
    body()[2 * jump.word + (jump.is_far ? 3 : 1)] = low_byte(distance);
  }

  Block block_;
  const Language language_;
  Assembly& assembly_;
  const std::size_t printed_length_;
  FunctionHead head_;
  bool has_head_ = false;
  bool is_closed_ = false;
  int segment_ = 0;
  std::optional<std::pair<std::size_t, std::size_t>> last_address_;  // With the bytes before it.
  bool may_count_words_ = true;
  bool may_count_bytes_ = true;
  // Where the skip of the last call is, while parameters may follow.
  std::optional<std::size_t> parameter_list_;
  std::map<std::string, std::map<int, std::size_t>> labels_;  // By name and segment.
  std::vector<Jump> jumps_;
};

}  // namespace

Assembly assemble(const SourcePtr& source, Language language, const SymbolTable& symbols) {
  constexpr std::size_t max_blocks = plc::block_types.size() * 256;
  constexpr std::size_t max_size = 128 << 10;
  std::size_t size = 0;
  const AwlText text(source);
  Assembly assembly{.symbols = symbols};
  add_legend(text, assembly);
  std::optional<BlockAssembler> block;
  for (const AwlLine& line : text.lines()) {
    using enum AwlLine::Kind;
    const Span where = text.span_of(line);
    if (line.kind == symbol || (line.kind == page_head && block && block->id() == line.block))
      continue;
    if (line.kind == block_start || line.kind == page_head) {
      if (block) size += assembly.blocks.emplace_back(block->finish()).body.size();
      if (size > max_size)
        throw InputError(where, "the blocks before this line are beyond the limit of 128 KB");
      if (assembly.blocks.size() == max_blocks)
        throw InputError(where, "there are more blocks than a PLC can hold");
      block.emplace(line.block, where, language, assembly, line.length);
      continue;
    }
    if (!block) {
      const auto id = plc::BlockId::parse(std::filesystem::path(source->name).stem().string());
      if (!id && (line.kind == title || line.kind == description)) continue;
      if (!id)
        throw InputError(where, "this line belongs to no block",
                         "begin with a line such as 'OB 1', or name the file OB1.AWL");
      block.emplace(*id, where, language, assembly);
    }
    try {
      block->add(line, where);
    } catch (const Mistake& mistake) {
      assembly.errors.push_back({where, mistake.message, mistake.hint});
    }
    if (assembly.errors.size() >= Assembly::max_errors) return assembly;
  }
  if (!block) throw InputError(Span{source}, "there is no block in this file");
  assembly.blocks.push_back(block->finish());
  return assembly;
}

}  // namespace si2emu::step5
