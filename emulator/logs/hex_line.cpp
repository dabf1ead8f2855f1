#include "emulator/logs/hex_line.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "emulator/logs/block_scanner.hpp"

namespace si2emu::logs {
namespace {

using Text = std::string_view;

constexpr Text padding = " \t,;|\"'";

bool is_one_of(char c, Text characters) { return characters.find(c) != Text::npos; }
bool is_alphanumeric(char c) { return is_letter(c) || is_digit(c); }
int hex_value(char c) {
  if (is_digit(c)) return c - '0';
  const char lower = static_cast<char>(c | 0x20);
  return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

template <typename Test>
Text take_while(Text& text, const Test& test) {
  const Text taken = text.substr(0, std::ranges::find_if_not(text, test) - text.begin());
  text.remove_prefix(taken.size());
  return taken;
}

Text skip(Text& text, Text characters) {
  return take_while(text, [&](char c) { return is_one_of(c, characters); });
}

bool take(Text& text, Text prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

// Hex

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

// Whether it is like `10 03 11`, to its end.
bool is_all_pairs(Text text) {
  for (text = trim(text); !text.empty(); skip(text, " ")) {
    if (take_while(text, [](char c) { return hex_value(c) >= 0; }).size() != 2) return false;
  }
  return true;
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

std::optional<Bytes> read_bytes(Text text) {
  if (std::optional<Bytes> bytes = read_behind_number(text)) return bytes;
  if (Bytes cells = read_cells(text); !cells.empty()) return cells;
  Bytes bytes = take_hex_run(text);
  if (bytes.empty() || !may_follow_bytes(text, bytes.size())) return std::nullopt;
  return bytes;
}

// Times

struct Stamp {
  Duration time;
  bool is_exact;
};

std::optional<Stamp> take_decimals(Text& text, Duration whole, Duration unit, Text points) {
  if (text.size() < 2 || !is_one_of(text[0], points) || !is_digit(text[1]))
    return Stamp{whole, false};
  text.remove_prefix(1);
  const Text digits = take_while(text, is_digit);
  for (const char digit : digits.substr(0, 9)) {
    unit /= 10;
    whole += (digit - '0') * unit;
  }
  return Stamp{whole, digits.size() >= 2};
}

std::optional<Stamp> take_time_of_day(Text& text) {
  Text rest = text;
  Duration time{};
  for (int part = 0; part < 3; ++part) {
    if (part > 0 && !take(rest, ":")) return std::nullopt;
    const Text digits = take_while(rest, is_digit);
    if (digits.size() != 2 && (part > 0 || digits.size() != 1)) return std::nullopt;
    time = time * 60 + std::chrono::seconds(*parse_unsigned(digits));
  }
  // In a CSV, a comma is more often in front of a byte than of milliseconds.
  const bool has_milliseconds = rest.size() > 3 &&
                                std::ranges::all_of(rest.substr(1, 3), is_digit) &&
                                (rest.size() == 4 || !is_alphanumeric(rest[4]));
  const std::optional<Stamp> stamp = take_decimals(rest, time, 1s, has_milliseconds ? ".,:" : ".");
  if (rest.size() > 1 && rest[0] == ':' && hex_value(rest[1]) >= 0) return std::nullopt;
  text = rest;
  return stamp;
}

// `01:05.000`
std::optional<Stamp> take_minutes(Text& text) {
  Text rest = text;
  const Text minutes = take_while(rest, is_digit);
  const Text seconds = take(rest, ":") ? take_while(rest, is_digit) : "";
  if (minutes.empty() || minutes.size() > 4 || seconds.size() != 2 || !rest.starts_with('.'))
    return std::nullopt;
  text = rest;
  return take_decimals(
      text, std::chrono::seconds(*parse_unsigned(minutes) * 60 + *parse_unsigned(seconds)), 1s,
      ".");
}

std::optional<Stamp> take_seconds(Text& text) {
  if (std::optional<Stamp> stamp = take_minutes(text)) return stamp;
  Text rest = text;
  const Text digits = take_while(rest, is_digit);
  if (digits.empty() || digits.size() > 10 || !rest.starts_with('.')) return std::nullopt;
  constexpr std::uint64_t far_from_overflow = 4'000'000'000;
  std::optional<Stamp> stamp = take_decimals(
      rest, std::chrono::seconds(std::min(*parse_unsigned(digits), far_from_overflow)), 1s, ".");
  if (rest.starts_with('.')) return std::nullopt;  // A date, or a network address.
  if (take(rest, " ms") || take(rest, "ms")) stamp = {stamp->time / 1000, true};
  take(rest, "s");
  text = rest;
  return stamp;
}

void skip_date(Text& text) {
  Text rest = text;
  const Text date = take_while(rest, [](char c) { return is_digit(c) || is_one_of(c, "-/."); });
  if (date.size() != 10 || skip(rest, "T ,;\t").empty()) return;
  if (Text time = rest; take_time_of_day(time)) text = rest;
}

// Gives what follows a time and any tags in brackets.
Text skip_heading(Text text) {
  skip(text, padding);
  while (text.starts_with('[') && text.find(']') != Text::npos && !read_only_hex(text)) {
    text.remove_prefix(text.find(']') + 1);
    skip(text, ": \t,;\"");
  }
  skip_date(text);
  if (take_time_of_day(text) || take_seconds(text)) skip(text, "Z: \t,;|\"");
  return text;
}

// Marks

struct Mark {
  Side from;
  bool names_sender = false;
};

std::optional<Side> station_named(Text word) {
  const std::string name = to_lower(word);
  if (name == "pc") return Side::pc;
  return name == "plc" || name == "sps" ? std::optional(Side::plc) : std::nullopt;
}

std::optional<Mark> take_word(Text& text) {
  const Text word = take_while(text, is_alphanumeric);
  if (word.size() > 8) return std::nullopt;
  const std::string name = to_lower(word);
  if (name == "tx" || name == "txd" || name == "w" || name == "send" || name == "sent")
    return Mark{Side::pc};
  if (name == "rx" || name == "rxd" || name == "r" || name == "recv" || name == "received")
    return Mark{Side::plc};
  const std::optional<Side> named = text.starts_with(':') ? station_named(word) : std::nullopt;
  return named ? std::optional(Mark{*named, true}) : std::nullopt;
}

// `>`, `->`, `<<<`, and `PLC -> PC`.
std::optional<Mark> take_arrow(Text& text) {
  const Text arrow = skip(text, "<>-=");
  const bool points_right = arrow.ends_with('>');
  if (points_right == arrow.starts_with('<')) return std::nullopt;
  Text rest = trim_front(text);
  if (const std::optional<Side> named = station_named(take_while(rest, is_letter))) {
    text = rest;
    return Mark{points_right ? other(*named) : *named, true};
  }
  // In `<02>` it is no arrow.
  if (arrow == "<" && text.size() > 2 && text[2] == '>') return std::nullopt;
  return Mark{points_right ? Side::pc : Side::plc};
}

// Between a mark and its bytes there may be a further arrow, a length, or the time.
std::optional<Bytes> read_behind_mark(Text text) {
  while (!skip(text, " \t,;|\"':=)]>-").empty() ||
         (text.size() > 1 && text[0] == '<' && hex_value(text[1]) < 0 && take(text, "<"))) {
  }
  if (text.empty()) return Bytes{};
  Text rest = text;
  if (is_one_of(rest.front(), "([") && rest.find_first_of(")]") != Text::npos) {
    rest.remove_prefix(rest.find_first_of(")]") + 1);
  } else if (!take_time_of_day(rest) && !take_seconds(rest)) {
    take_while(rest, is_digit);
    if (!take(rest, " bytes") && !take(rest, " byte")) rest = {};
  }
  skip(rest, " \t,;|\":");
  if (!rest.empty() && !is_one_of(rest.front(), "([")) {
    if (std::optional<Bytes> bytes = read_bytes(rest)) return bytes;
  }
  return read_bytes(text);
}

// Two bytes in a row are unlikely in a sentence.
bool has_bytes_somewhere(Text text) {
  for (bool was_byte = false; !text.empty();) {
    take_while(text, [](char c) { return !is_alphanumeric(c); });
    const Text word = take_while(text, is_alphanumeric);
    const bool is_byte = !word.empty() && is_all_pairs(word.substr(word.starts_with("0x") ? 2 : 0));
    if (is_byte && was_byte) return true;
    was_byte = is_byte;
  }
  return false;
}

std::optional<Entry> read_marked(Text line, LineHabits& habits) {
  // No heading is longer than this, and a long line of hex need not be searched.
  constexpr std::size_t longest_heading = 200;
  for (Text rest = line; !rest.empty() && line.size() - rest.size() < longest_heading;) {
    const Text heading = line.substr(0, line.size() - rest.size());
    std::optional<Mark> mark;
    bool is_arrow = false;
    if (is_alphanumeric(rest.front())) {
      mark = take_word(rest);
    } else if (is_one_of(rest.front(), "<>-=")) {
      is_arrow = true;
      mark = take_arrow(rest);
    } else {
      rest.remove_prefix(1);
    }
    if (!mark) continue;
    // In `retry count -> 10` the arrow belongs to the sentence.
    if (is_arrow && !mark->names_sender && habits.marks_with_words &&
        std::ranges::any_of(heading, is_letter))
      continue;
    std::optional<Bytes> bytes = read_behind_mark(rest);
    if (!bytes) {
      habits.has_lost_bytes = habits.has_lost_bytes || has_bytes_somewhere(rest);
      continue;
    }
    if (!bytes->empty()) habits.marks_with_words = !is_arrow;
    return Entry{0, mark->from, mark->names_sender, find_time(heading), std::move(*bytes)};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Duration> find_time(Text text) {
  for (const auto take_stamp : {take_time_of_day, take_seconds}) {
    for (Text rest = text; !rest.empty();) {
      take_while(rest, [](char c) { return !is_digit(c); });
      if (const std::optional<Stamp> stamp = take_stamp(rest))
        return stamp->is_exact ? std::optional(stamp->time) : std::nullopt;
      take_while(rest, [](char c) { return is_digit(c) || c == '.'; });
    }
  }
  return std::nullopt;
}

std::optional<Bytes> read_only_hex(Text text) {
  skip(text, padding);
  Bytes bytes = take_hex_run(text);
  if (bytes.empty() || !is_all_padding(text)) return std::nullopt;
  return bytes;
}

std::optional<Entry> read_hex_line(Text line, LineHabits& habits) {
  // `11:05:20:10:03:27` begins like a time, but is a block.
  std::optional<Bytes> whole = read_only_hex(line);
  if (whole) return Entry{.bytes = std::move(*whole)};
  const bool had_lost_bytes = habits.has_lost_bytes;
  if (std::optional<Entry> entry = read_marked(line, habits)) {
    habits.has_lost_bytes = had_lost_bytes;
    return entry;
  }
  const Text rest = skip_heading(line);
  std::optional<Bytes> bytes = read_only_hex(rest);
  if (!bytes) return std::nullopt;
  if (std::optional<Bytes> mixed = read_only_hex(replace_all(std::string(line), ":", " "));
      mixed && is_whole_block(*mixed))
    return Entry{.bytes = std::move(*mixed)};
  return Entry{.time = find_time(line.substr(0, line.size() - rest.size())),
               .bytes = std::move(*bytes)};
}

}  // namespace si2emu::logs
