// A dump has an offset in front of each line, and the bytes once more as text behind it. Both can
// look like data, so they are dropped only where they prove to be what they seem.

#include "emulator/notation/hex_text.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/encoding.hpp"

namespace si2emu {
namespace {

void append_hex_word(Bytes& bytes, std::string_view word, const Node& node) {
  std::string_view digits = word;
  for (const std::string_view prefix : {"0x", "x", "$", "16#", "&h", "#"}) {
    if (digits.starts_with(prefix)) digits.remove_prefix(prefix.size());
  }
  if (digits.ends_with('h')) digits.remove_suffix(1);
  // `0x2` is one byte, and so is `0FFh`. A bare odd digit is more likely a slip.
  const bool marked = digits.size() != word.size();
  if (marked && digits.size() == 3 && digits.front() == '0') digits.remove_prefix(1);
  if (!is_hex(digits) || (digits.size() % 2 != 0 && !(marked && digits.size() == 1))) {
    node.refuse(in_quotes(word) + " is not made of hex pairs",
                "write two hex digits for each byte");
  }
  for (std::size_t i = 0; i < digits.size(); i += 2) {
    bytes.push_back(static_cast<Byte>(*parse_unsigned(digits.substr(i, 2), 16)));
  }
}

Bytes read_words(std::string_view text, const Node& node) {
  constexpr std::string_view separators = ",;:-_\\{}[]()";
  std::string spaced = replace_all(std::string(text), "$", " $");
  std::ranges::replace_if(
      spaced, [&](char c) { return separators.find(c) != std::string::npos; }, ' ');
  Bytes bytes;
  for (const std::string_view word : split_words(spaced)) append_hex_word(bytes, word, node);
  return bytes;
}

struct DumpLine {
  std::uint64_t offset;
  bool has_colon;
  std::string_view rest;
};

std::optional<DumpLine> split_off_offset(std::string_view line) {
  const std::size_t end = std::min(line.find_first_of(": "), line.size());
  const std::optional<std::uint64_t> offset = parse_unsigned(line.substr(0, end), 16);
  if (end < 4 || !offset) return std::nullopt;
  const bool has_colon = line.substr(end).starts_with(": ");
  return DumpLine{*offset, has_colon, line.substr(has_colon ? end + 1 : end)};
}

// Tools differ in what they show for a blank and for an unprintable byte.
bool is_text_column(std::string_view text, ByteView bytes) {
  const auto printable = [](std::string_view characters) {
    std::string kept = to_lower(characters);
    std::erase_if(kept, [](char c) { return c <= ' ' || c >= 0x7F || c == '.' || c == '|'; });
    return kept;
  };
  return printable(text) == printable(chars_of(bytes));
}

// A text column that no longer fits, because a byte was changed by hand, is still known by its
// length and by the gap in front of it.
bool may_be_text_column(std::string_view gap_and_text, std::size_t bytes, bool has_colon) {
  const std::string_view text = trim(gap_and_text);
  if (text.starts_with('|')) return true;
  return (has_colon || gap_and_text.starts_with("   ")) && count_code_points(text) <= bytes + 1 &&
         !std::ranges::all_of(split_words(text), is_hex);
}

struct DumpData {
  Bytes bytes;
  bool has_text_column = false;
};

// Wide gaps part a line into columns.
DumpData read_dump_data(const DumpLine& line, const Node& node) {
  DumpData data;
  for (std::string_view rest = line.rest; !trim(rest).empty();) {
    const std::string_view text = trim(rest);
    data.has_text_column = !data.bytes.empty() && is_text_column(text, data.bytes);
    if (data.has_text_column ||
        (!data.bytes.empty() && may_be_text_column(rest, data.bytes.size(), line.has_colon)))
      break;
    const std::string_view column = text.substr(0, std::min(text.find("  "), text.find('|', 1)));
    append(data.bytes, read_words(column, node));
    rest = text.substr(column.size());
  }
  return data;
}

bool begins_dump(std::span<const std::string_view> lines, std::size_t bytes_so_far,
                 const Node& node) {
  const std::optional<DumpLine> first = split_off_offset(lines.front());
  if (!first || trim(first->rest).empty()) return false;
  if (!first->has_colon && (first->offset != bytes_so_far || !first->rest.starts_with("  ")))
    return false;
  // An offset as wide as the words behind it may be just one more word.
  if (split_words(first->rest).front().size() != lines.front().find_first_of(": ")) return true;
  const DumpData data = read_dump_data(*first, node);
  const std::optional<DumpLine> second =
      lines.size() > 1 ? split_off_offset(lines[1]) : std::nullopt;
  return data.has_text_column || (first->has_colon && first->offset % 16 == 0) ||
         (second && second->offset == first->offset + data.bytes.size());
}

}  // namespace

Bytes parse_hex_text(const Node& node) {
  const std::string text = to_lower(node.as_scalar("hex digits"));
  std::vector<std::string_view> lines;
  for (const std::string_view line : split(text, '\n')) {
    if (!trim(line).empty()) lines.push_back(trim(line));
  }
  Bytes bytes;
  bool in_dump = false;
  std::uint64_t next_offset = 0;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::optional<DumpLine> line = split_off_offset(lines[i]);
    if (!line || (!in_dump && !begins_dump(std::span(lines).subspan(i), bytes.size(), node))) {
      append(bytes, read_words(lines[i], node));
      in_dump = false;
      continue;
    }
    // A further dump may follow, which counts from 0 again.
    const bool counts_anew = line->offset == 0 && !trim(line->rest).empty();
    if (in_dump && line->offset != next_offset && !counts_anew) {
      node.refuse(fmt::format("the line {} of this dump should have the offset {:X}",
                              in_quotes(lines[i]), next_offset),
                  "add the bytes that are missing, or remove the offsets");
    }
    const Bytes data = read_dump_data(*line, node).bytes;
    append(bytes, data);
    in_dump = true;
    next_offset = line->offset + data.size();
  }
  return bytes;
}

}  // namespace si2emu
