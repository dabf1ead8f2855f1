#include "emulator/logs/marks.hpp"

#include <algorithm>

#include "emulator/logs/hex_run.hpp"
#include "emulator/logs/scanning.hpp"
#include "emulator/logs/time_stamp.hpp"

namespace si2emu::logs {
namespace {

// No heading is longer than this, and a long line of hex need not be searched.
constexpr std::size_t longest_heading = 200;

bool is_among(Text word, std::initializer_list<Text> words) {
  return std::ranges::find(words, word) != words.end();
}

std::optional<Side> station_named(Text word) {
  const std::string name = to_lower(word);
  if (name == "pc") return Side::pc;
  return name == "plc" || name == "sps" ? std::optional(Side::plc) : std::nullopt;
}

std::optional<Mark> take_word(Text& text) {
  const Text word = take_while(text, is_alphanumeric);
  if (word.size() > 9) return std::nullopt;
  const std::string name = to_lower(word);
  if (is_among(name, {"tx", "txd", "w", "send", "sent", "sending"}))
    return Mark{Side::pc, false, name};
  if (is_among(name, {"rx", "rxd", "r", "recv", "received", "receiving"}))
    return Mark{Side::plc, false, name};
  const std::optional<Side> named = text.starts_with(':') ? station_named(word) : std::nullopt;
  return named ? std::optional(Mark{*named, true, name}) : std::nullopt;
}

// `>`, `->`, `<<<`, and `PLC -> PC`.
std::optional<Mark> take_arrow(Text& text) {
  const std::string arrow(skip(text, "<>-="));
  const bool points_right = arrow.ends_with('>');
  if (points_right == arrow.starts_with('<')) return std::nullopt;
  Text rest = trim_front(text);
  // A terminal may put an arrow of its own in front of each line.
  if (rest.starts_with("<<") || rest.starts_with("<-") || rest.starts_with("< "))
    return std::nullopt;
  if (const std::optional<Side> named = station_named(take_while(rest, is_letter))) {
    text = rest;
    return Mark{points_right ? other(*named) : *named, true, arrow};
  }
  // In `<02>` it is no arrow.
  if (arrow == "<" && text.size() > 2 && text[2] == '>') return std::nullopt;
  return Mark{points_right ? Side::pc : Side::plc, false, arrow};
}

bool is_found_in_sentences(const Mark& mark) {
  return !mark.names_sender &&
         !is_among(mark.spelling, {"tx", "txd", "rx", "rxd", "<<", ">>", "<<<", ">>>"});
}

std::string last_word_of(Text text) {
  Text last;
  while (!text.empty()) {
    take_while(text, [](char c) { return !is_letter(c); });
    if (const Text word = take_while(text, is_letter); !word.empty()) last = word;
  }
  std::string word = to_lower(last);
  if (is_among(word, {"trace", "debug", "info", "warn", "warning", "error"})) word.clear();
  return word;
}

// As in `sent frame: 02`.
std::string take_word_for_bytes(Text& text) {
  Text rest = trim_front(text);
  std::string word = to_lower(take_while(rest, is_letter));
  if (!is_among(word, {"block", "command", "data", "frame", "hex", "packet", "reply", "request",
                       "response", "telegram"}))
    return "";
  text = rest;
  return word;
}

// With or without a BCC behind it.
bool has_end_of_block(ByteView bytes) {
  constexpr Byte end[] = {control::dle, control::etx};
  return !std::ranges::search(bytes.last(std::min<std::size_t>(bytes.size(), 3)), end).empty();
}

}  // namespace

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

std::optional<Mark> take_mark(Text line, Text& rest) {
  while (!rest.empty() && line.size() - rest.size() < longest_heading) {
    const Text heading = line.substr(0, line.size() - rest.size());
    std::optional<Mark> mark;
    if (is_alphanumeric(rest.front())) {
      mark = take_word(rest);
    } else if (is_one_of(rest.front(), "<>-=")) {
      mark = take_arrow(rest);
    } else {
      rest.remove_prefix(1);
    }
    if (!mark) continue;
    if (station_named(mark->spelling) && last_word_of(heading) == "to")
      mark->from = other(mark->from);
    if (is_found_in_sentences(*mark)) mark->word_in_front = last_word_of(skip_heading(heading));
    mark->word_behind = take_word_for_bytes(rest);
    return mark;
  }
  return std::nullopt;
}

void MarkUsage::learn(const Mark& mark, ByteView bytes) {
  spellings_.insert(mark.spelling);
  Use& use = uses_[{mark.word_in_front, mark.word_behind}];
  use.senders.insert(mark.from);
  const bool is_bare = mark.word_in_front.empty() && mark.word_behind.empty();
  use.is_no_counter = use.is_no_counter || is_bare || bytes.size() > 2;
  use.is_proven =
      use.is_proven || (use.senders.size() > 1 && use.is_no_counter) || has_end_of_block(bytes);
  has_proven_use_ = has_proven_use_ || use.is_proven;
}

bool MarkUsage::counts(const Mark& mark) const {
  // Where nothing is proven, such lines are all that the log has.
  if (mark.word_behind.empty() && (mark.word_in_front.empty() || !has_proven_use_)) return true;
  const auto use = uses_.find({mark.word_in_front, mark.word_behind});
  return use != uses_.end() && use->second.is_proven;
}

}  // namespace si2emu::logs
