#include "emulator/step5/awl_line.hpp"

#include <algorithm>

namespace si2emu::step5 {
namespace {

constexpr std::string_view flags_mark = "###PG:";

bool is_passed_over(std::string_view line) {
  if (line.starts_with(';') || line.starts_with("//") || line.starts_with('#')) return true;
  const std::string word = to_upper(split_words(line).front());
  return word == "NETZWERK" || word == "SEGMENT" || word == "NETWORK";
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

AwlLine split_at_colon(std::string_view line) {
  const std::size_t colon = line.find(':');
  std::vector<std::string_view> before = split_words(line.substr(0, colon));
  // A programmer can print each statement's address in front of it.
  if (before.size() == 2 && before[0].size() == 4 && is_digit(before[0][0]))
    before.erase(before.begin());
  if (colon == std::string_view::npos || before.size() > 1 ||
      line.substr(0, colon).find_first_of(";'") != std::string_view::npos) {
    return {.text = trim(line)};
  }
  return {.label = before.empty() ? "" : before[0], .text = line.substr(colon + 1)};
}

}  // namespace

std::vector<AwlLine> split_awl(std::string_view source) {
  std::vector<AwlLine> lines;
  bool in_segment = false;  // Of an export, which puts `[n` and `]` around each.
  for (std::string_view line : split(source, '\n')) {
    const std::string_view whole = trim(line).empty() ? line : trim(line);
    if (whole.starts_with('[')) {
      in_segment = true;
      continue;  // What follows the number is the segment's title.
    }
    if (const std::size_t end = line.substr(0, line.find(";;")).find_last_not_of(" \t\f");
        in_segment && end != std::string_view::npos && line[end] == ']') {
      line = line.substr(0, end);
    }

    if (whole.starts_with(flags_mark)) {
      lines.push_back(
          {.kind = AwlLine::Kind::header_flags, .text = whole.substr(flags_mark.size())});
    } else if (in_segment && line.starts_with("\t\t") &&
               (trim(line).empty() || trim(line).starts_with(';'))) {
      lines.emplace_back();  // An export writes a blank statement as empty fields.
    } else if (trim(line).empty() || is_passed_over(trim(line))) {
      continue;
    } else if (const std::optional<plc::BlockId> block = block_named(trim(line))) {
      lines.push_back({.kind = AwlLine::Kind::block_start, .block = *block});
    } else {
      lines.push_back(split_at_colon(line));
    }
    lines.back().whole = whole;
  }
  return lines;
}

}  // namespace si2emu::step5
