#include "emulator/notation/failure.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace si2emu {
namespace {

constexpr std::string_view expected_label = "expected: ";
constexpr std::string_view actual_label = "actual:   ";
constexpr std::size_t window = 16;

std::string name_byte(ByteView bytes, std::size_t index) {
  if (index >= bytes.size()) return "the end";
  const ByteView byte = bytes.subspan(index, 1);
  if (!control_name(byte[0]).empty())
    return fmt::format("{} ({})", to_hex(byte), control_name(byte[0]));
  return byte[0] >= 0x20 && byte[0] < 0x7F ? fmt::format("{} ('{}')", to_hex(byte), chars_of(byte))
                                           : to_hex(byte);
}

}  // namespace

std::string render(const Failure& failure, Palette palette) {
  std::string text = failure.span.source ? palette.bold(failure.span.where() + ":") + " " : "";
  text += palette.red(escape_controls(failure.message)) + "\n" + excerpt(failure.span, palette);
  for (const std::string& line : failure.details) text += "  " + escape_controls(line) + "\n";
  if (!failure.hint.empty())
    text += "  " + palette.green("note:") + " " + escape_controls(failure.hint) + "\n";
  return text;
}

std::vector<std::string> expected_and_actual(std::string_view expected, std::string_view actual) {
  return {fmt::format("{}{}", expected_label, expected), fmt::format("{}{}", actual_label, actual)};
}

std::vector<std::string> compare_bytes(ByteView expected, ByteView actual) {
  const std::size_t difference = std::ranges::mismatch(expected, actual).in1 - expected.begin();
  const std::size_t first = difference < window ? 0 : difference - window / 2;
  const std::string lead = first > 0 ? "... " : "";
  const std::size_t width = 3 * std::min(window, std::max(expected.size(), actual.size()) - first);
  const auto row = [&](ByteView bytes) {
    if (bytes.empty()) return std::string("nothing");
    const ByteView shown = bytes.subspan(first, std::min(window, bytes.size() - first));
    return fmt::format("{}{:{}}{} \"{}\"  ({})", lead, to_hex(shown), width,
                       first + window < bytes.size() ? "..." : "", to_dotted_text(shown),
                       count_of(bytes.size(), "byte"));
  };
  std::vector<std::string> lines = expected_and_actual(row(expected), row(actual));
  if (!actual.empty() && !expected.empty()) {
    lines.push_back(fmt::format("{:{}}^^ at offset {}: expected {}, got {}", "",
                                actual_label.size() + lead.size() + 3 * (difference - first),
                                difference, name_byte(expected, difference),
                                name_byte(actual, difference)));
  }
  return lines;
}

}  // namespace si2emu
