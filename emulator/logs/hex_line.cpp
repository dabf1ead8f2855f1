#include "emulator/logs/hex_line.hpp"

#include <algorithm>

#include "emulator/logs/block_scanner.hpp"
#include "emulator/logs/hex_run.hpp"
#include "emulator/logs/scanning.hpp"
#include "emulator/logs/time_stamp.hpp"

namespace si2emu::logs {
namespace {

// Gives what follows a time and any tags in brackets.
Text skip_heading(Text text) {
  skip(text, padding);
  while (text.starts_with('[') && text.find(']') != Text::npos && !read_only_hex(text)) {
    text.remove_prefix(text.find(']') + 1);
    skip(text, ": \t,;\"");
  }
  skip_date(text);
  if (skip_time(text)) skip(text, "Z: \t,;|\"");
  return text;
}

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
    const Text word = take_while(text, is_alphanumeric);
    const bool is_byte = !word.empty() && is_all_pairs(word.substr(word.starts_with("0x") ? 2 : 0));
    if (is_byte && was_byte) return true;
    was_byte = is_byte;
  }
  return false;
}

// In a log with `TX` and `RX`, the arrow in `retry count -> 10` is no mark. Nor is the word in
// `timeout, recv: 02` in a log with arrows. One such sentence must not change what is usual.
bool is_unusual(bool is_arrow, const LineHabits& habits) {
  // Arrows are more common in sentences, as in a log's opening `baud -> 9600`.
  constexpr std::uint64_t head_start_of_words = 32;
  return is_arrow ? habits.bytes_behind_arrows < habits.bytes_behind_words
                  : habits.bytes_behind_words + head_start_of_words < habits.bytes_behind_arrows;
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
    const bool may_be_sentence = !mark->names_sender && is_unusual(is_arrow, habits) &&
                                 std::ranges::any_of(skip_heading(heading), is_letter);
    std::optional<Bytes> bytes = read_behind_mark(rest);
    if (!bytes) {
      // Behind the arrow of a sentence, two numbers are no sign of bytes.
      if (!may_be_sentence && has_bytes_somewhere(rest))
        habits.has_lost_bytes = habits.has_doubtful_line = true;
      continue;
    }
    (is_arrow ? habits.bytes_behind_arrows : habits.bytes_behind_words) += bytes->size();
    if (may_be_sentence && !is_whole_block(*bytes)) {
      habits.has_doubtful_line = habits.has_doubtful_line || !bytes->empty();
      skip(rest, " \t<>-=");
      continue;
    }
    return Entry{0, mark->from, mark->names_sender, find_time(heading), std::move(*bytes)};
  }
  return std::nullopt;
}

}  // namespace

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
