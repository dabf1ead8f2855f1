#include "emulator/step5/awl_line.hpp"

#include <algorithm>

namespace si2emu::step5 {
namespace {

using Kind = AwlLine::Kind;

constexpr std::string_view flags_mark = "###PG:";
constexpr auto nowhere = std::string_view::npos;

// Its semicolon ends it, and begins no remark.
bool is_data_row(std::string_view line) {
  const std::string row = to_upper(without_spaces(line.substr(line.find(':') + 1)));
  return row.starts_with('K') && row.find('=') == 2;
}

// The apostrophe in a remark such as `operator's key` does not.
bool may_open_text(std::string_view before) {
  const std::string end =
      to_upper(before.substr(before.size() - std::min<std::size_t>(before.size(), 2)));
  return end.empty() || !is_letter(end.back()) || end == "KC" || end == "KS";
}

std::string without_comments(const SourcePtr& source) {
  // White space that is neither a blank nor a tab, and so sets no remark off.
  constexpr char filler = '\v';
  std::string text = source->text;
  std::size_t line_start = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view rest = std::string_view(text).substr(at);
    if (rest.starts_with('\n')) line_start = at + 1;
    const std::string_view before =
        std::string_view(text).substr(0, at + 1).substr(line_start, at - line_start);
    if (rest.starts_with(';') || rest.starts_with("//")) {
      if (!rest.starts_with(';') || !is_data_row(before) ||
          !trim_front(rest.substr(1, rest.find('\n'))).starts_with("/*"))
        at += std::min(rest.find('\n'), rest.size()) - 1;
    } else if (rest.starts_with('\'') && may_open_text(before)) {
      const std::size_t end = rest.find_first_of("'\n", 1);
      if (end != nowhere && rest[end] == '\'') at += end;
    } else if (rest.starts_with("/*")) {
      const std::size_t end = rest.find("*/", 2);
      if (end == nowhere)
        throw InputError(Span{source, at, 2}, "this comment is not closed", "end it with */");
      for (char& c : std::span(text).subspan(at, end + 2)) c = c == '\n' ? c : filler;
    }
  }
  return text;
}

bool is_any_of(std::string_view word, std::initializer_list<std::string_view> choices) {
  return std::ranges::count(choices, to_upper(word)) != 0;
}

bool is_passed_over(std::string_view line) {
  const std::vector<std::string_view> words = split_words(line);
  return line.starts_with(';') || line.starts_with("//") || line.starts_with('#') ||
         (words.size() == 2 && is_any_of(words[0], {"PAGE", "SEITE", "BLATT"}) &&
          parse_unsigned(words[1]));
}

std::optional<std::size_t> as_address(std::string_view word) {
  return word.size() == 4 && is_digit(word[0]) ? parse_unsigned(word, 16) : std::nullopt;
}

// `FB 9`, perhaps with a title or the block's length behind it.
std::optional<plc::BlockId> block_named(std::string_view line) {
  const std::size_t digits = std::min(line.find_first_not_of(" \t", 2), line.size());
  const std::size_t end = std::ranges::find_if_not(line.substr(digits), is_digit) - line.begin();
  const std::string_view rest = line.substr(end);
  if (!rest.empty() && (!is_space(rest.front()) || trim(rest).starts_with(':')))
    return std::nullopt;
  return plc::BlockId::parse(line.substr(0, end));
}

std::optional<std::size_t> length_in(std::string_view line) {
  const std::string upper = to_upper(line);
  const std::size_t at = std::min(upper.find("LEN="), upper.find("LAE="));
  if (at == nowhere) return std::nullopt;
  const std::string_view rest = trim(line.substr(at + 4));
  return parse_unsigned({rest.begin(), std::ranges::find_if_not(rest, is_digit)}).value_or(0);
}

// What follows the number in `Segment 2  0004  Pump on`, or in an export's `[2  Pump on`.
AwlLine title_in(std::string_view rest) {
  rest = trim(rest);
  rest = trim(rest.substr(std::ranges::find_if_not(rest, is_digit) - rest.begin()));
  if (!rest.empty() && as_address(split_words(rest).front())) rest = trim(rest.substr(4));
  return {.kind = Kind::title, .text = rest};
}

// `E 32.0 = START   the start key`
std::optional<AwlLine> as_symbol(std::string_view line) {
  const std::size_t equals = line.find("= ");
  const std::string_view operand = trim(line.substr(0, equals));
  const std::size_t letters = std::ranges::find_if_not(operand, is_letter) - operand.begin();
  const std::string_view number = trim(operand.substr(letters));
  if (equals == nowhere || letters < 1 || letters > 2 || number.empty() ||
      number.find_first_not_of("0123456789.") != nowhere)
    return std::nullopt;
  return AwlLine{.kind = Kind::symbol, .label = operand, .text = trim(line.substr(equals + 1))};
}

AwlLine split_at_colon(std::string_view line) {
  const std::size_t colon = line.find(':');
  std::vector<std::string_view> before = split_words(line.substr(0, colon));
  const std::optional<std::size_t> address = before.empty() ? std::nullopt : as_address(before[0]);
  if (before.size() == 2 && address) before.erase(before.begin());
  if (colon == nowhere || before.size() > 1 || line.substr(0, colon).find_first_of(";'") != nowhere)
    return {.text = trim(line), .address = address};
  const std::string_view text = line.substr(colon + 1);
  const std::string_view gap = text.substr(0, text.size() - trim_front(text).size());
  const auto blanks = std::ranges::count(gap, ' ');
  using enum AwlLine::Gap;
  return {.label = before.empty() ? "" : before[0],
          .text = text,
          .address = address,
          .gap = blanks >= 20                               ? wide
                 : blanks >= 8 || gap.find('\t') != nowhere ? doubtful
                                                            : none};
}

bool is_addressed_statement(std::string_view line) {
  const AwlLine content = split_at_colon(line);
  return content.address && content.text.data() != trim(line).data() && content.label.size() <= 4 &&
         !is_data_row(line);
}

class Splitter {
 public:
  explicit Splitter(bool has_addresses) : has_addresses_(has_addresses) {}

  std::optional<AwlLine> read(std::string_view line) {
    if (trim(line).starts_with('[')) {
      in_export_ = true;
      return title_in(trim(line).substr(1));
    }
    if (const std::size_t end = line.substr(0, line.find(";;")).find_last_not_of(" \t\f\v");
        in_export_ && end != nowhere && line[end] == ']') {
      line = line.substr(0, end);
    }
    const std::string_view text = trim(line);
    if (text.starts_with(flags_mark))
      return AwlLine{.kind = Kind::header_flags, .text = text.substr(flags_mark.size())};
    // An export writes a blank statement as empty fields.
    if (in_export_ && line.starts_with("\t\t") && (text.empty() || text.starts_with(';')))
      return AwlLine{.text = text};
    if (text.empty() || is_passed_over(text)) return std::nullopt;
    if (const std::string_view word = split_words(text).front();
        is_any_of(word, {"NETZWERK", "SEGMENT", "NETWORK"})) {
      in_description_ = in_printout_;
      return title_in(text.substr(word.size()));
    }
    const std::optional<plc::BlockId> block = block_named(text);
    if (const std::optional<std::size_t> length = length_in(text); block && length) {
      in_printout_ = true;
      in_description_ = in_description_ && block->type != plc::BlockType::db;
      return AwlLine{.kind = Kind::page_head, .block = *block, .length = *length};
    }
    if (const auto symbol = as_symbol(text);
        symbol && (in_printout_ || has_addresses_ || symbol->label.find('.') != nowhere))
      return symbol;
    const AwlLine content = split_at_colon(line);
    if (in_description_ && !ends_description(line, content))
      return AwlLine{.kind = Kind::description, .text = content.text};
    in_description_ = false;
    return block ? AwlLine{.kind = Kind::block_start, .block = *block} : content;
  }

 private:
  bool ends_description(std::string_view line, const AwlLine& content) const {
    if (is_any_of(content.label, {"NAME", "BEZ", "DECL", "DES"})) return true;
    if (trim(line).starts_with(':') || plc::BlockId::parse(line)) return true;
    if (has_addresses_) return is_addressed_statement(line);
    // A statement's colon stands behind the field for a label.
    return content.text.data() != trim(line).data() && content.label.size() <= 4 &&
           line.find(':') >= 4;
  }

  const bool has_addresses_;
  bool in_export_ = false;  // It puts `[n` and `]` around each segment.
  bool in_printout_ = false;
  bool in_description_ = false;  // A printout has free text between a title and the statements.
};

// Every block of code has one, so it shows how the file is laid out.
bool is_end_at_colon(const AwlLine& line) {
  const std::vector<std::string_view> words = split_words(line.text.substr(0, line.text.find(';')));
  return line.kind == Kind::content && line.gap == AwlLine::Gap::none &&
         line.text.data() != line.whole.data() && !words.empty() && to_upper(words[0]) == "BE";
}

}  // namespace

AwlText::AwlText(SourcePtr source) : source_(std::move(source)), text_(without_comments(source_)) {
  const std::vector<std::string_view> texts = split(text_, '\n');
  Splitter splitter(std::ranges::any_of(texts, is_addressed_statement));
  std::size_t number = 0;
  for (const std::string_view text : texts) {
    ++number;
    std::optional<AwlLine> line = splitter.read(text);
    if (!line) continue;
    line->whole = trim(text).empty() ? text : trim(text);
    line->number = number;
    lines_.push_back(*line);
  }
  if (std::ranges::any_of(lines_, is_end_at_colon)) return;
  using enum AwlLine::Gap;
  for (AwlLine& line : lines_) line.gap = line.gap == wide ? doubtful : none;
}

Span AwlText::span_of(const AwlLine& line) const {
  return {source_, static_cast<std::size_t>(line.whole.data() - text_.data()), line.whole.size()};
}

}  // namespace si2emu::step5
