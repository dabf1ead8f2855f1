#include "emulator/notation/field_type.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/core.h>

#include "base/encoding.hpp"
#include "emulator/notation/byte_string.hpp"
#include "emulator/notation/floating.hpp"
#include "emulator/notation/values.hpp"

namespace si2emu {
namespace {

using TypeKind = FieldType::Kind;
using ValueKind = FieldValue::Kind;

constexpr Choice<FieldType> fixed_types[] = {
    {"byte", {TypeKind::whole, 1}},   {"KH", {TypeKind::hex, 2}},
    {"DH", {TypeKind::hex, 4}},       {"KF", {TypeKind::with_sign, 2}},
    {"DF", {TypeKind::with_sign, 4}}, {"KM", {TypeKind::bits, 2}},
    {"KY", {TypeKind::pair, 2}},      {"KT", {TypeKind::time, 2}},
    {"KZ", {TypeKind::bcd, 2, 3}},    {"KG", {TypeKind::floating, 4}}};
constexpr Choice<TypeKind> types_with_length[] = {{"KC", TypeKind::text},
                                                  {"KS", TypeKind::text},
                                                  {"BCD", TypeKind::bcd},
                                                  {"digits", TypeKind::digits}};
constexpr std::size_t longest_text = 1024;
constexpr std::size_t longest_number = 64;
constexpr Duration time_bases[] = {10ms, 100ms, 1s, 10s};
constexpr FieldType time_count{TypeKind::bcd, 2, 3};

std::string_view without_length(std::string_view name) {
  return name.substr(0, name.find_last_not_of("0123456789") + 1);
}

Bytes high_byte_first(std::uint64_t value, std::size_t size) {
  Bytes bytes;
  while (size-- > 0) bytes.push_back(low_byte(value >> 8 * size));
  return bytes;
}

std::uint64_t unsigned_in(ByteView bytes) {
  std::uint64_t value = 0;
  for (const Byte byte : bytes) value = value << 8 | byte;
  return value;
}

Bytes encode_bits(const Node& node) {
  const std::string digits = without_spaces(node.as_scalar("16 binary digits"));
  const std::optional<std::uint64_t> value = parse_unsigned(digits, 2);
  if (!value || digits.size() != 16)
    node.refuse(in_quotes(node.text) + " is not 16 binary digits",
                "write it like 00000001 10000000");
  return high_byte_first(*value, 2);
}

Bytes encode_pair(const Node& node) {
  std::vector<Node> parts = node.items;
  if (node.is_scalar()) {
    for (const std::string_view part : split(node.text, ','))
      parts.push_back(Node::scalar(std::string(part), node.span));
  }
  if (parts.size() != 2 || node.is_map()) node.refuse("KY is two bytes", "write it like [1, 20]");
  return {low_byte(parse_number(parts[0], 0, 0xFF)), low_byte(parse_number(parts[1], 0, 0xFF))};
}

bool is_duration(const Node& node) { return std::ranges::any_of(node.text, is_letter); }

Bytes time_word(std::uint64_t count, std::size_t base) {
  Bytes bytes = time_count.encode(Node::scalar(std::to_string(count)));
  bytes[0] |= base << 4;
  return bytes;
}

Bytes encode_time(const Node& node) {
  constexpr std::string_view hint =
      "write a count up to 999 and a base from 0 to 3, such as 5.1, or a duration";
  const std::vector<std::string_view> parts = split(trim(node.as_scalar("a time")), '.');
  if (!is_duration(node)) {
    const auto count = parse_unsigned(parts.front());
    const auto base = parse_unsigned(parts.back());
    if (parts.size() != 2 || !count || *count > 999 || !base || *base > 3 ||
        parts.back().size() != 1)
      node.refuse(in_quotes(node.text) + " is no time of KT", std::string(hint));
    return time_word(*count, *base);
  }
  const Duration time = parse_duration(node);
  for (std::size_t base = 0; base < std::size(time_bases); ++base) {
    if (time % time_bases[base] == 0s && time / time_bases[base] <= 999)
      return time_word(time / time_bases[base], base);
  }
  node.refuse(in_quotes(node.text) + " does not fit KT",
              "it holds up to 999 times 10ms, 100ms, 1s or 10s");
}

Bytes encode_floating(const Node& node) {
  std::string_view text = trim(node.as_scalar("a number"));
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc::invalid_argument || end != text.data() + text.size())
    node.refuse(in_quotes(node.text) + " is not a number", "write it like 1250.5 or -1.5e3");
  const std::optional<Bytes> bytes = error == std::errc() ? encode_kg(value) : std::nullopt;
  if (!bytes)
    node.refuse(in_quotes(node.text) + " does not fit KG",
                "it holds 0, and sizes from 1.5e-39 to 1.7e38");
  return *bytes;
}

Bytes encode_text(const Node& node, std::size_t size) {
  Bytes bytes = parse_text(node);
  if (bytes.size() > size)
    node.refuse(fmt::format("this text has {}, and only {} fit",
                            count_of(bytes.size(), "character"), size));
  bytes.resize(size, ' ');
  return bytes;
}

// With leading zeros.
std::string digits_of(const Node& node, std::size_t count) {
  std::string_view text = trim(node.as_scalar("a number"));
  const auto* wrong = std::ranges::find_if_not(text, is_digit);
  if (text.empty() || wrong != text.end()) {
    node.refuse(text.empty() ? "there are no digits here"
                             : fmt::format("{} is no decimal digit, in {}", in_quotes({wrong, 1}),
                                           in_quotes(text)),
                "this type has only the digits 0 to 9; {hex: ...} gives a field any bytes");
  }
  text.remove_prefix(std::min(text.find_first_not_of('0'), text.size()));
  if (text.size() > count)
    node.refuse(
        fmt::format("{} does not fit into {}", in_quotes(node.text), count_of(count, "digit")));
  return std::string(count - text.size(), '0').append(text);
}

Bytes packed(const std::string& digits, std::size_t size) {
  const std::string all = std::string(2 * size - digits.size(), '0') + digits;
  Bytes bytes;
  for (std::size_t at = 0; at < all.size(); at += 2)
    bytes.push_back(low_byte((all[at] - '0') << 4 | (all[at + 1] - '0')));
  return bytes;
}

FieldValue invalid_value(ByteView bytes) {
  return {ValueKind::invalid, to_hex(bytes), "{hex: " + to_hex(bytes) + "}"};
}

FieldValue whole_number(std::int64_t value) {
  return {ValueKind::number, std::to_string(value), std::to_string(value),
          static_cast<long double>(value)};
}

FieldValue decode_digits(std::string_view all, std::size_t count, ByteView bytes) {
  const std::size_t first = std::min(all.find_first_not_of('0'), all.size() - 1);
  if (!std::ranges::all_of(all, is_digit) || all.size() - first > count)
    return invalid_value(bytes);
  FieldValue value{count > FieldType::most_exact_digits ? ValueKind::text : ValueKind::number,
                   std::string(all.substr(first)), std::string(all.substr(first))};
  for (const char digit : all) value.number = value.number * 10 + (digit - '0');
  return value;
}

FieldValue decode_time(ByteView bytes) {
  const std::size_t base = bytes[0] >> 4;
  const FieldValue count = time_count.decode(Bytes{low_byte(bytes[0] & 0x0F), bytes[1]});
  if (base >= std::size(time_bases) || count.kind == ValueKind::invalid)
    return invalid_value(bytes);
  const std::string text = fmt::format("{}.{}", count.plain, base);
  const Duration time = static_cast<int>(count.number) * time_bases[base];
  return {ValueKind::text, text, fmt::format("{} ({})", text, show_duration(time)),
          static_cast<long double>(time.count())};
}

FieldValue decode_text(ByteView bytes) {
  const std::string_view all = chars_of(bytes);
  const std::string text = latin1_to_utf8(all.substr(0, all.find_last_not_of(' ') + 1));
  return {ValueKind::text, text,
          '"' + replace_all(replace_all(escape_controls(text), "\"", "\\\""), "\n", "\\x0A") + '"'};
}

}  // namespace

std::optional<FieldType> FieldType::named(const Node& name) {
  for (const auto& [word, type] : fixed_types) {
    if (name.is(to_lower(word))) return type;
  }
  const std::string_view stem = without_length(name.text);
  for (const auto& [word, kind] : types_with_length) {
    if (to_lower(stem) != to_lower(word)) continue;
    const std::size_t length =
        parse_unsigned(std::string_view(name.text).substr(stem.size())).value_or(0);
    const std::size_t most = kind == Kind::text ? longest_text : longest_number;
    if (length == 0 || length > most)
      name.refuse(fmt::format("{} needs a length from 1 to {}", word, most),
                  fmt::format("write for example {}8", word));
    if (kind == Kind::bcd && length % 2 != 0)
      name.refuse("BCD has two digits in each byte, so their number must be even",
                  "KZ has three digits in a word");
    return FieldType{kind, kind == Kind::bcd ? length / 2 : length,
                     kind == Kind::text ? 0 : length};
  }
  return std::nullopt;
}

std::vector<std::string_view> FieldType::names() {
  std::vector<std::string_view> all = words_of(fixed_types);
  all.insert(all.end(), {"KC8", "KS8", "BCD4", "digits4"});
  return all;
}

std::string FieldType::suggest_for(std::string_view word) {
  const std::string_view length = word.substr(without_length(word).size());
  std::vector<std::string> with_length;
  for (const auto& type : types_with_length)
    with_length.push_back(std::string(type.word).append(length));
  const std::string hint =
      length.empty()
          ? ""
          : suggest(word, std::vector<std::string_view>(with_length.begin(), with_length.end()));
  return hint.ends_with('?') ? hint : suggest(word, names());
}

Bytes FieldType::encode(const Node& value) const {
  const std::int64_t half = std::int64_t{1} << (8 * std::min<std::size_t>(size, 4) - 1);
  switch (kind) {
    case Kind::whole:
    case Kind::hex: return high_byte_first(parse_number(value, 0, 2 * half - 1), size);
    case Kind::with_sign: return high_byte_first(parse_signed(value, -half, half - 1), size);
    case Kind::bits: return encode_bits(value);
    case Kind::pair: return encode_pair(value);
    case Kind::time: return encode_time(value);
    case Kind::floating: return encode_floating(value);
    case Kind::text: return encode_text(value, size);
    case Kind::bcd: return packed(digits_of(value, digit_count), size);
    case Kind::digits: break;
  }
  return to_bytes(bytes_of(digits_of(value, digit_count)));
}

std::optional<Bytes> FieldType::try_encode(const Node& value) const {
  try {
    return encode(value);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::optional<Bytes> FieldType::convert(const FieldType& from, ByteView bytes) const {
  if (from == *this) return to_bytes(bytes);
  const FieldValue value = from.decode(bytes);
  if (value.kind == ValueKind::invalid) return std::nullopt;
  if (kind == Kind::text || from.kind == Kind::text)
    return try_encode(Node::scalar(std::string(trim(value.plain))));
  if (kind == Kind::time || from.kind == Kind::time || from.kind == Kind::pair) return std::nullopt;
  // These two are not shown as their exact number.
  const bool is_shown_otherwise = from.kind == Kind::floating || from.kind == Kind::bits;
  const Node number = Node::scalar(
      is_shown_otherwise ? fmt::format("{}", static_cast<double>(value.number)) : value.plain);
  return (kind == Kind::bits ? FieldType{Kind::hex, size} : *this).try_encode(number);
}

Bytes FieldType::blank() const {
  Bytes bytes(size, kind == Kind::text ? ' ' : kind == Kind::digits ? '0' : 0);
  return bytes;
}

FieldValue FieldType::decode(ByteView bytes) const {
  const auto bits = static_cast<std::int64_t>(size <= 4 ? unsigned_in(bytes) : 0);
  FieldValue value = whole_number(bits);
  switch (kind) {
    case Kind::whole: break;
    case Kind::hex: value.shown = fmt::format("{:0{}X}H", bits, 2 * size); break;
    case Kind::with_sign:
      return whole_number(bytes[0] < 0x80 ? bits : bits - (std::int64_t{1} << 8 * size));
    case Kind::bits:
      return {ValueKind::text, fmt::format("{:016b}", bits),
              fmt::format("{:08b} {:08b}", bytes[0], bytes[1]), value.number};
    case Kind::pair:
      return {ValueKind::pair, fmt::format("{},{}", bytes[0], bytes[1]),
              fmt::format("[{}, {}]", bytes[0], bytes[1])};
    case Kind::time: return decode_time(bytes);
    case Kind::floating:
      value.number = decode_kg(bytes);
      value.plain = value.shown = show_kg(decode_kg(bytes));
      break;
    case Kind::text: return decode_text(bytes);
    case Kind::bcd: return decode_digits(without_spaces(to_hex(bytes)), digit_count, bytes);
    case Kind::digits: return decode_digits(chars_of(bytes), digit_count, bytes);
  }
  return value;
}

bool FieldType::has_twins(const Node& value) const {
  return kind == Kind::floating || (kind == Kind::time && is_duration(value));
}

Node spell_value(const FieldValue& value) {
  return value.kind == ValueKind::number ? Node::scalar(value.plain) : Node::quoted(value.plain);
}

}  // namespace si2emu
