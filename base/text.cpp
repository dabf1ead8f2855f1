#include "base/text.hpp"

#include <algorithm>
#include <charconv>
#include <limits>

#include <fmt/core.h>

#include "base/encoding.hpp"

namespace si2emu {
namespace {

// Edits between two words, where swapping two neighbours counts as one.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const std::size_t width = b.size() + 1;
  std::vector<std::size_t> table((a.size() + 1) * width);
  const auto at = [&](std::size_t i, std::size_t j) -> std::size_t& {
    return table[i * width + j];
  };
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        at(i, j) = i + j;
        continue;
      }
      at(i, j) = std::min(
          {at(i - 1, j) + 1, at(i, j - 1) + 1, at(i - 1, j - 1) + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        at(i, j) = std::min(at(i, j), at(i - 2, j - 2) + 1);
      }
    }
  }
  return table.back();
}

}  // namespace

std::string to_upper(std::string_view text) {
  std::string upper(text);
  for (char& c : upper) c = is_letter(c) ? static_cast<char>(c & ~0x20) : c;
  return upper;
}

std::string to_lower(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = is_letter(c) ? static_cast<char>(c | 0x20) : c;
  return lower;
}

std::string without_spaces(std::string_view text) {
  std::string packed(text);
  std::erase_if(packed, is_space);
  return packed;
}

std::string_view trim_front(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  return text;
}

std::string_view trim(std::string_view text) {
  text = trim_front(text);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end = 0; (end = text.find(separator)) != std::string_view::npos;) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.push_back(text);
  return parts;
}

std::vector<std::string_view> split_words(std::string_view text) {
  std::vector<std::string_view> words;
  for (text = trim(text); !text.empty(); text = trim(text.substr(words.back().size()))) {
    words.push_back(text.substr(0, std::ranges::find_if(text, is_space) - text.begin()));
  }
  return words;
}

std::string replace_all(std::string text, std::string_view from, std::string_view to) {
  std::size_t at = text.find(from);
  if (at == std::string::npos) return text;
  std::string replaced;
  std::size_t done = 0;
  for (; at != std::string::npos; at = text.find(from, done)) {
    replaced.append(text, done, at - done).append(to);
    done = at + from.size();
  }
  return replaced.append(text, done);
}

std::optional<std::uint64_t> parse_unsigned(std::string_view digits, int base) {
  std::uint64_t value = 0;
  const auto [stop, error] =
      std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
  if (digits.empty() || stop != digits.data() + digits.size()) return std::nullopt;
  return error == std::errc() ? value : std::numeric_limits<std::uint64_t>::max();
}

std::string count_of(std::size_t count, std::string_view noun) {
  // Every telegram is counted for the trace, and this is much quicker than formatting.
  std::string text = std::to_string(count);
  text += ' ';
  text += noun;
  if (count != 1) text += 's';
  return text;
}

std::string suggest(std::string_view word, std::span<const std::string_view> choices) {
  const std::string typed = to_lower(word.substr(0, 40));
  std::size_t best = typed.size() / 3 + (typed.size() > 2 ? 1 : 0) + 1;
  std::string_view nearest;
  for (const std::string_view choice : choices) {
    if (const std::size_t distance = edit_distance(typed, to_lower(choice)); distance < best) {
      best = distance;
      nearest = choice;
    }
  }
  if (!nearest.empty()) return fmt::format("did you mean '{}'?", nearest);
  return choices.empty() ? "" : "expected one of: " + join(choices, ", ");
}

std::string escape_controls(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const std::string_view before = text;
    const char32_t c = take_code_point(text);
    if ((c < 0x20 && c != '\n' && c != '\t') || (c >= 0x7F && c < 0xA0)) {
      safe += fmt::format("\\x{:02X}", static_cast<unsigned>(c));
    } else if (before.size() - text.size() == 1 || c == 0xFFFE || c == 0xFFFF) {
      append_utf8(safe, c < 0x100 ? c : 0xFFFD);
    } else {
      safe += before.substr(0, before.size() - text.size());
    }
  }
  return safe;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t most = 60;
  return "'" + replace_all(escape_controls(text.substr(0, most)), "\n", " ") +
         (text.size() > most ? "...'" : "'");
}

std::string Palette::paint(std::string_view code, std::string_view text) const {
  return enabled ? fmt::format("\x1B[{}m{}\x1B[0m", code, text) : std::string(text);
}

}  // namespace si2emu
