#include "emulator/devices/printer/line_diff.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/encoding.hpp"

namespace si2emu::devices::printer {
namespace {

using Lines = std::span<const std::string_view>;

constexpr std::size_t max_shown = 20;
constexpr std::size_t look_ahead = 40;

// Two lines must not differ only in what the eye cannot tell apart.
std::string make_visible(std::string_view line) {
  constexpr char32_t no_break_space = 0xA0;
  constexpr char32_t soft_hyphen = 0xAD;
  std::string shown;
  while (!line.empty()) {
    const char32_t c = take_code_point(line);
    if (c == '\t' || c == '\f' || c == no_break_space) {
      shown += c == '\t' ? "<TAB>" : c == '\f' ? "<FF>" : "<NBSP>";
    } else if (c == soft_hyphen || c > 0xFF) {
      shown += fmt::format("<U+{:04X}>", static_cast<unsigned>(c));
    } else {
      append_utf8(shown, c);
    }
  }
  return shown;
}

// The fewest lines to pass over on both sides until the two agree again.
std::pair<std::size_t, std::size_t> next_agreement(Lines expected, Lines actual) {
  for (std::size_t total = 1; total < look_ahead; ++total) {
    for (std::size_t i = 0; i <= total; ++i) {
      const std::size_t j = total - i;
      if (i < expected.size() && j < actual.size() && expected[i] == actual[j]) return {i, j};
    }
  }
  return {std::min(expected.size(), look_ahead), std::min(actual.size(), look_ahead)};
}

}  // namespace

std::vector<std::string> diff_lines(Lines expected, Lines actual) {
  std::vector<std::string> shown;
  const auto show = [&](char sign, Lines lines, std::size_t index) {
    shown.push_back(fmt::format("{} {:4} | {}", sign, index + 1, make_visible(lines[index])));
  };
  std::size_t e = 0;
  std::size_t a = 0;
  while ((e < expected.size() || a < actual.size()) && shown.size() <= max_shown) {
    if (e < expected.size() && a < actual.size() && expected[e] == actual[a]) {
      ++e;
      ++a;
      continue;
    }
    if (e > 0) show(' ', expected, e - 1);
    const auto [missing, surplus] = next_agreement(expected.subspan(e), actual.subspan(a));
    for (std::size_t i = 0; i < missing; ++i) show('-', expected, e++);
    for (std::size_t i = 0; i < surplus; ++i) show('+', actual, a++);
  }
  if (shown.size() > max_shown) {
    shown.resize(max_shown);
    shown.emplace_back("...");
  }
  return shown;
}

}  // namespace si2emu::devices::printer
