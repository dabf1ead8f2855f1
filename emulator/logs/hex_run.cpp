#include "emulator/logs/hex_run.hpp"

#include "emulator/logs/scanning.hpp"

namespace si2emu::logs {
namespace {

// `41`, `0x41`, `41h`, `<41>`, or `4142`. Gives the number of bytes, or 0 and takes nothing.
std::size_t take_hex_word(Text& text, Bytes& bytes) {
  Text rest = text;
  const bool is_enclosed = take(rest, "<");
  skip(rest, "[{(");
  bool is_marked = take(rest, "0x") || take(rest, "0X") || take(rest, "\\x") || take(rest, "$") ||
                   take(rest, "16#");
  const Text digits = take_while(rest, [](char c) { return hex_value(c) >= 0; });
  is_marked = take(rest, "h") || take(rest, "H") || is_marked;
  if (digits.empty() || (!rest.empty() && is_alphanumeric(rest.front()))) return 0;
  if (digits.size() % 2 != 0 && !(is_marked && digits.size() == 1)) return 0;
  if (is_enclosed && !take(rest, ">")) return 0;
  skip(rest, "]})");
  text = rest;
  if (digits.size() == 1) bytes.push_back(static_cast<Byte>(hex_value(digits[0])));
  for (std::size_t at = 0; at + 1 < digits.size(); at += 2)
    bytes.push_back(static_cast<Byte>(hex_value(digits[at]) << 4 | hex_value(digits[at + 1])));
  return (digits.size() + 1) / 2;
}

// The first separator sets the style, so that a further column is not taken for more bytes.
Bytes take_hex_run(Text& text) {
  Bytes bytes;
  const std::size_t first_size = take_hex_word(text, bytes);
  std::optional<Text> style;
  while (first_size > 0) {
    Text rest = text;
    const Text separator = skip(rest, " \t:-_,;");
    const bool is_dump_gap = style == " " && separator == "  " && bytes.size() % 8 == 0;
    const bool is_gap =
        is_dump_gap || (separator == "  " && style.value_or(" ") == " " && is_all_pairs(rest));
    if (separator != style.value_or(separator) && !is_gap) break;
    if (separator.starts_with("  ") && !is_gap) break;
    if (is_gap && trim(rest).size() == bytes.size() && trim(rest) == to_dotted_text(bytes)) break;
    const std::size_t size = take_hex_word(rest, bytes);
    if (size != first_size && separator != " ") bytes.resize(bytes.size() - size);
    if (size == 0 || (size != first_size && separator != " ")) break;
    if (!style) style = is_gap ? " " : separator;
    text = rest;
  }
  return bytes;
}

bool is_all_padding(Text text) { return text.find_first_not_of(padding) == Text::npos; }

// Tells a remark behind the bytes from a sentence with a number in it, and from more, broken, hex.
bool may_follow_bytes(Text rest, std::size_t count) {
  if (trim_front(rest).starts_with("...")) return false;
  if (is_all_padding(rest) || rest.starts_with("  ") || is_one_of(rest.front(), "\t,;|\"'"))
    return true;
  if (!take(rest, " ")) return false;
  const Text word = take_while(rest, is_alphanumeric);
  if (parse_unsigned(word) == count && rest.starts_with(" byte")) return true;
  if (word.size() <= 3 && !word.empty() && is_digit(word.front())) return false;
  return count > 1 || word.empty() || control_value(word).has_value();
}

// A spreadsheet turns 02 into 2, so a row of cells may have single digits. Empty if it has none.
Bytes read_cells(Text text) {
  Bytes bytes;
  bool has_single_digit = false;
  while (!text.empty()) {
    const Text cell = take_while(text, [](char c) { return !is_one_of(c, ",;\t\""); });
    const bool is_single = cell.size() == 1 && is_digit(cell.front());
    if (!is_single && (cell.size() != 2 || !is_all_pairs(cell))) break;
    has_single_digit = has_single_digit || is_single;
    bytes.push_back(
        static_cast<Byte>((is_single ? 0 : hex_value(cell[0]) << 4) | hex_value(cell.back())));
    skip(text, "\"");
    text.remove_prefix(std::min<std::size_t>(text.size(), 1));
    skip(text, "\"");
  }
  return has_single_digit ? bytes : Bytes{};
}

// `5,41 43 10 03 11`, `5: 41 43 10 03 11`, and a dump's `0000: 41 43`.
std::optional<Bytes> read_behind_number(Text text) {
  const Text digits = take_while(text, [](char c) { return hex_value(c) >= 0; });
  const Text separator = skip(text, " \t,;:\"");
  if (digits.empty() || trim(separator).empty()) return std::nullopt;
  const bool has_spaces = text.size() > 2 && text[2] == ' ';
  Bytes bytes = take_hex_run(text);
  if (bytes.empty() || !may_follow_bytes(text, bytes.size())) return std::nullopt;
  const bool is_length = parse_unsigned(digits) == bytes.size() && (has_spaces || digits == "1");
  const bool is_offset = digits.size() >= 4 && digits.ends_with('0') && separator.starts_with(": ");
  return is_offset || (is_length && (has_spaces || is_all_padding(text)))
             ? std::optional(std::move(bytes))
             : std::nullopt;
}

}  // namespace

bool is_all_pairs(Text text) {
  for (text = trim(text); !text.empty(); skip(text, " ")) {
    if (take_while(text, [](char c) { return hex_value(c) >= 0; }).size() != 2) return false;
  }
  return true;
}

std::optional<Bytes> read_bytes(Text text) {
  if (std::optional<Bytes> bytes = read_behind_number(text)) return bytes;
  if (Bytes cells = read_cells(text); !cells.empty()) return cells;
  Bytes bytes = take_hex_run(text);
  if (bytes.empty() || !may_follow_bytes(text, bytes.size())) return std::nullopt;
  return bytes;
}

std::optional<Bytes> read_only_hex(Text text) {
  skip(text, padding);
  Bytes bytes = take_hex_run(text);
  if (bytes.empty() || !is_all_padding(text)) return std::nullopt;
  return bytes;
}

}  // namespace si2emu::logs
