#include "drivers/ascii/settings.hpp"

#include <algorithm>

#include "drivers/protocol.hpp"

namespace si2emu::drivers::ascii {
namespace {

constexpr std::size_t longest_line = 120;

// Appendix B.
Settings presets(int mode) {
  constexpr Word length_or_end[] = {64, 0x000D, 0x0D0A, 0x000D, 0x0D0A, 0x0004, 64, 64};
  Settings settings{.mode = mode, .length_or_end = length_or_end[mode - 1]};
  if (!settings.prints()) settings.line = {.data_bits = 7, .stop_bits = 2};
  return settings;
}

bool read_lines(std::string_view text, PageSettings& page) {
  for (std::string* line :
       {&page.headers[0], &page.headers[1], &page.footers[0], &page.footers[1]}) {
    const std::size_t end = text.find('\r');
    if (end > longest_line) return false;
    *line = text.substr(0, end);
    text.remove_prefix(end + 1);
  }
  return true;
}

constexpr std::size_t usual_set_size = 16;
constexpr std::size_t printer_set_size = 24;  // The headers and footers follow.

// Each of these two gives the number of the first word that is out of range.
std::optional<std::size_t> read_printer_words(ByteView set, Settings& settings) {
  const auto word = [&](std::size_t number) { return word_at(set, 2 * number); };
  settings.wait_after_cr = word(3) * 10ms;
  settings.wait_after_lf = word(4) * 10ms;
  settings.wait_after_ff = word(5) * 10ms;
  settings.suppress_lf = word(8) == 0;
  const bool on_top = word(11) == 'O' || word(11) == 'o';
  settings.page = {word(9), word(10), on_top};
  for (const std::size_t number : {3, 4, 5, 9, 10}) {
    if (word(number) > 255) return number;
  }
  if (word(8) > 1) return 8;
  if (word(9) == 0) return 9;
  if (!on_top && word(11) != 'U' && word(11) != 'u') return 11;
  if (!read_lines(chars_of(set.subspan(printer_set_size)), settings.page)) return 12;
  return std::nullopt;
}

// Words that the mode ignores may hold anything.
std::optional<std::size_t> read_words(ByteView set, Settings& settings) {
  if (const std::optional<std::size_t> word = find_bad_format_word(set)) return word;
  settings.line = *LineFormat::decode(set);
  settings.length_or_end = word_at(set, 14);
  if (settings.prints()) return read_printer_words(set, settings);
  settings.char_timeout =
      std::max<Duration>(word_at(set, 12) * 10ms, settings.line.min_char_timeout());
  if (word_at(set, 12) == 0) return 6;
  if (settings.framing() == Framing::length && settings.length_or_end > buffer_size) return 7;
  return std::nullopt;
}

}  // namespace

std::variant<Settings, std::size_t> Settings::read(int mode, ByteView parameter_set) {
  Settings settings{.mode = mode};
  if (parameter_set.size() < (settings.prints() ? printer_set_size : usual_set_size))
    return presets(mode);
  if (const std::optional<std::size_t> word = read_words(parameter_set, settings)) return *word;
  return settings;
}

Framing Settings::framing() const {
  if (mode == 1 || mode == 7 || mode == 8) return Framing::length;
  return mode == 3 || mode == 5 ? Framing::two_end_characters : Framing::one_end_character;
}

Bytes Settings::end_characters() const {
  if (framing() == Framing::length) return {};
  if (framing() == Framing::one_end_character) return {low_byte(length_or_end)};
  return {high_byte(length_or_end), low_byte(length_or_end)};
}

}  // namespace si2emu::drivers::ascii
