#include "emulator/logs/hex_line.hpp"

#include <algorithm>

#include "emulator/logs/block_scanner.hpp"
#include "emulator/logs/hex_run.hpp"
#include "emulator/logs/scanning.hpp"
#include "emulator/logs/time_stamp.hpp"

namespace si2emu::logs {
namespace {

// Between a mark and its bytes there may be a further arrow, a length, or the time.
std::optional<Bytes> read_behind_mark(Text text) {
  while (!skip(text, " \t,;|\"':=)]>-").empty() ||
         (text.size() > 1 && text[0] == '<' && hex_value(text[1]) < 0 && take(text, "<"))) {
  }
  if (text.empty()) return Bytes{};
  Text rest = text;
  if (is_one_of(rest.front(), "([") && rest.find_first_of(")]") != Text::npos) {
    rest.remove_prefix(rest.find_first_of(")]") + 1);
  } else if (!skip_time(rest)) {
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
    skip_date(text);
    if (skip_time(text)) was_byte = false;
    const Text word = take_while(text, is_alphanumeric);
    const bool is_byte = !word.empty() && is_all_pairs(word.substr(word.starts_with("0x") ? 2 : 0));
    if (is_byte && was_byte) return true;
    was_byte = is_byte;
  }
  return false;
}

// With spaces or nothing between them, since times and addresses have other separators.
bool has_row_of_bytes(Text text) {
  for (int count = 0; !text.empty();) {
    const Text separator = take_while(text, [](char c) { return !is_alphanumeric(c); });
    const Text word = take_while(text, is_alphanumeric);
    if (separator != " ") count = 0;
    count = word.size() == 2 && is_all_pairs(word) ? count + 1 : 0;
    if (count == 4) return true;
    // A long run of mere digits is a number.
    if (word.size() >= 8 && std::ranges::any_of(word, is_letter) && read_only_hex(word))
      return true;
  }
  return false;
}

HexLine read_marked(Text line, const MarkUsage& usage) {
  HexLine unread;
  Text rest = line;
  while (const std::optional<Mark> mark = take_mark(line, rest)) {
    std::optional<Bytes> bytes = read_behind_mark(rest);
    if (bytes && (usage.counts(*mark) || is_whole_block(*bytes))) {
      const Text heading = line.substr(0, line.size() - rest.size());
      return {Entry{0, mark->from, mark->names_sender, find_time(heading), std::move(*bytes)}};
    }
    if (bytes ? bytes->empty() : !has_bytes_somewhere(rest)) continue;
    unread.has_unread_hex = true;
    if (usage.counts(*mark) && (usage.has_seen(*mark) || has_row_of_bytes(rest)))
      unread.has_lost_bytes = true;
    if (bytes) skip(rest, " \t<>-=");  // An arrow behind a word is a part of the same mark.
  }
  return unread;
}

}  // namespace

void learn_marks(Text line, MarkUsage& usage) {
  Text rest = line;
  while (const std::optional<Mark> mark = take_mark(line, rest)) {
    if (const std::optional<Bytes> bytes = read_behind_mark(rest))
      return usage.learn(*mark, *bytes);
  }
}

HexLine read_hex_line(Text line, const MarkUsage& usage) {
  // `11:05:20:10:03:27` begins like a time, but is a block.
  std::optional<Bytes> whole = read_only_hex(line);
  if (whole) return {Entry{.bytes = std::move(*whole)}};
  HexLine marked = read_marked(line, usage);
  if (marked.entry) return marked;
  const Text rest = skip_heading(line);
  std::optional<Bytes> bytes = read_only_hex(rest);
  if (!bytes) {
    marked.has_unread_hex = marked.has_unread_hex || has_row_of_bytes(rest);
    return marked;
  }
  if (std::optional<Bytes> mixed = read_only_hex(replace_all(std::string(line), ":", " "));
      mixed && is_whole_block(*mixed))
    return {Entry{.bytes = std::move(*mixed)}};
  return {Entry{.time = find_time(line.substr(0, line.size() - rest.size())),
                .bytes = std::move(*bytes)}};
}

}  // namespace si2emu::logs
