#include "emulator/step5/constants.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/bcd.hpp"
#include "base/encoding.hpp"
#include "base/text.hpp"

namespace si2emu::step5 {
namespace {

using enum Operand;

bool has_bit_number(Operand operand) {
  return (operand >= flag_bit && operand <= output_bit) || operand >= timer_bit;
}

// A word's second byte must exist too.
int highest_number(Operand operand) {
  const bool spans_bytes = operand == flag_word || operand == input_word ||
                           operand == output_word || operand == peripheral_word;
  return low_byte(field_of(operand)) - (spans_bytes ? 1 : 0);
}

std::optional<int> take_number(std::string_view& text, int max, int base = 10) {
  text = trim_front(text);
  const auto belongs = [&](char c) { return is_digit(c) || (base == 16 && is_letter(c)); };
  const std::size_t length = std::ranges::find_if_not(text, belongs) - text.begin();
  const auto value = parse_unsigned(text.substr(0, length), base);
  text.remove_prefix(length);
  return value && *value <= static_cast<std::uint64_t>(max)
             ? std::optional(static_cast<int>(*value))
             : std::nullopt;
}

bool skip(std::string_view& text, char wanted) {
  const bool found = text.starts_with(wanted);
  if (found) text.remove_prefix(1);
  return found;
}

std::optional<Word> take_pair(std::string_view& text, int first_max, char separator, int second_max,
                              Word (*combine)(int, int)) {
  const std::optional<int> first = take_number(text, first_max);
  const std::optional<int> second =
      first && skip(text, separator) ? take_number(text, second_max) : std::nullopt;
  return second ? std::optional(combine(*first, *second)) : std::nullopt;
}

std::optional<int> take_signed(std::string_view& text, int max) {
  const bool negative = skip(text, '-');
  if (!negative) skip(text, '+');
  const std::optional<int> magnitude = take_number(text, negative ? max + 1 : max);
  return magnitude && negative ? -*magnitude : magnitude;
}

std::optional<int> take_bit_pattern(std::string_view& text) {
  int value = 0;
  for (int bit = 0; bit < 16; ++bit) {
    if (bit % 4 == 0) skip(text, ' ');
    const bool is_one = skip(text, '1');
    if (!is_one && !skip(text, '0')) return std::nullopt;
    value = 2 * value + (is_one ? 1 : 0);
  }
  return value;
}

std::optional<int> take_characters(std::string_view& text) {
  const bool has_quotes = skip(text, '\'');
  int value = 0;
  for (int i = 0; i < 2; ++i) {
    const char32_t character = text.empty() ? 0x100 : take_code_point(text);
    if (character > 0xFF) return std::nullopt;
    value = value << 8 | static_cast<int>(character);
  }
  return !has_quotes || skip(text, '\'') ? std::optional(value) : std::nullopt;
}

std::optional<int> take_field(Operand operand, std::string_view& text) {
  if (has_bit_number(operand)) {
    return take_pair(
        text, highest_number(operand), '.', high_byte(field_of(operand)),
        [](int number, int bit) { return make_word(low_byte(bit), low_byte(number)); });
  }
  switch (operand) {
    case time_constant:
      return take_pair(text, 999, '.', 3, [](int ticks, int base) {
        return static_cast<Word>(base << 12 | to_bcd(ticks));
      });
    case byte_pair:
      return take_pair(text, 255, ',', 255,
                       [](int high, int low) { return make_word(low_byte(high), low_byte(low)); });
    case count_constant: {
      const std::optional<int> count = take_number(text, 999);
      return count ? std::optional(static_cast<int>(to_bcd(*count))) : count;
    }
    case signed_byte: return take_signed(text, 0x7F);
    case integer: return take_signed(text, 0x7FFF);
    case hex: return take_number(text, 0xFFFF, 16);
    case bit_pattern: return take_bit_pattern(text);
    case characters: return take_characters(text);
    default: return take_number(text, highest_number(operand));
  }
}

std::string format_field(Operand operand, Word field) {
  if (has_bit_number(operand)) return fmt::format("{}.{}", low_byte(field), high_byte(field));
  switch (operand) {
    case time_constant: return fmt::format("{:03X}.{}", field & 0x0FFF, field >> 12);
    case count_constant: return fmt::format("{:03X}", field);
    case byte_pair: return fmt::format("{},{}", high_byte(field), low_byte(field));
    case signed_byte: return fmt::format("{:+}", static_cast<std::int8_t>(field));
    case integer: return fmt::format("{:+}", static_cast<std::int16_t>(field));
    case hex: return fmt::format("{:04X}", field);
    case bit_pattern: return fmt::format("{:08b} {:08b}", high_byte(field), low_byte(field));
    case characters: return "'" + to_dotted_text(Bytes{high_byte(field), low_byte(field)}) + "'";
    default: return std::to_string(field);
  }
}

}  // namespace

std::optional<Word> read_field(Operand operand, std::string_view& text) {
  const std::optional<int> value = take_field(operand, text);
  if (!value || (operand == accumulator && *value == 1)) return std::nullopt;
  return static_cast<Word>(*value & field_of(operand));
}

std::optional<std::string> write_field(Operand operand, Word field) {
  std::string text = format_field(operand, field);
  std::string_view rest = text;
  if (read_field(operand, rest) != field || !rest.empty()) return std::nullopt;
  return text;
}

std::string describe_field(Operand operand) {
  if (has_bit_number(operand))
    return fmt::format("0.0 to {}.{}", highest_number(operand), high_byte(field_of(operand)));
  switch (operand) {
    case time_constant: return "0.0 to 999.3";
    case count_constant: return "0 to 999";
    case byte_pair: return "0,0 to 255,255";
    case signed_byte: return "-128 to +127";
    case integer: return "-32768 to +32767";
    case hex: return "0000 to FFFF";
    case bit_pattern: return "sixteen binary digits";
    case characters: return "two characters";
    case accumulator: return "0 or 2";
    default: return fmt::format("0 to {}", highest_number(operand));
  }
}

}  // namespace si2emu::step5
