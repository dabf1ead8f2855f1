#include "emulator/notation/byte_string.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/encoding.hpp"
#include "emulator/notation/hex_text.hpp"
#include "emulator/notation/values.hpp"

namespace si2emu {
namespace {

void check_size(std::size_t size, const Node& node) {
  if (size > max_byte_string) {
    node.refuse(fmt::format("this is more than the limit of {} bytes", max_byte_string));
  }
}

constexpr Range byte_count{0, max_byte_string};

const Keys& spellings() {
  static const Keys keys{
      {"text", shape::text(), "Text in ISO 8859-1."},
      {"hex", shape::text(), "Hex in any common spelling, or a dump."},
      {"repeat", shape::number(byte_count), "How often the bytes of 'of' come."},
      {"of", shape::reference("bytes")},
      {"counting", shape::number(byte_count), "This many bytes: 00 01 02 and so on."}};
  return keys;
}

// Says what a key is for, if it has no place among plain bytes.
void check_spelling(const Node& node, const Records& records) {
  node.expect_map("a byte string");
  for (const Node& key : node.keys) {
    if (std::ranges::count(spellings(), to_lower(key.text), &Key::name) != 0) continue;
    if (key.is("min") || key.is("max"))
      key.refuse("a range can only be expected, and here the bytes must be known");
    if (key.is("request") || key.is("memory"))
      key.refuse(fmt::format("'{}' works only in what is sent or written", key.text));
    if (records.find(key.text) != nullptr || FieldType::named(key))
      key.refuse("this must stand alone in its mapping",
                 "write several parts as a list, and a record's fields in brackets of their own");
    std::vector<std::string_view> names;
    for (const Record& record : records.all()) names.emplace_back(record.name);
    for (const Key& spelling : spellings()) names.push_back(spelling.name);
    const std::string hint = suggest(key.text, names);
    const std::string type_hint = FieldType::suggest_for(key.text);
    key.refuse(fmt::format("unknown key {} in a byte string", in_quotes(key.text)),
               !hint.ends_with('?') && type_hint.ends_with('?') ? type_hint : hint);
  }
}

Bytes parse_spelling(const Node& node, const Records& records) {
  if (const std::optional<WrittenFields> written = WrittenFields::parse(node, records)) {
    Bytes bytes;
    for (const auto& [field, value] : written->values) append(bytes, encode_field(field, value));
    return bytes;
  }
  check_spelling(node, records);
  const Node* times = node.find("repeat");
  const Node* unit = node.find("of");
  if (times != nullptr && unit != nullptr && node.keys.size() == 2) {
    const std::size_t count = parse_number(*times, byte_count);
    const Bytes once = parse_bytes(*unit, records);
    check_size(count * once.size(), node);
    Bytes bytes;
    while (bytes.size() < count * once.size()) append(bytes, once);
    return bytes;
  }
  if (node.keys.size() != 1 || times != nullptr || unit != nullptr) {
    node.refuse("a byte string is spelled in one way at a time",
                "write {text: ...}, {hex: ...} or {repeat: N, of: ...}, or a list of these");
  }
  if (node.keys[0].is("text")) return parse_text(node.items[0]);
  if (node.keys[0].is("hex")) return parse_hex_text(node.items[0]);
  Bytes bytes(parse_number(node.items[0], byte_count));
  for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = low_byte(i);
  return bytes;
}

// To stand in double quotes.
std::string for_a_hint(std::string_view text) {
  if (text.size() > 100) return "...";
  return replace_all(
      escape_controls(replace_all(replace_all(std::string(text), "\\", "\\\\"), "\"", "\\\"")),
      "\n", "\\n");
}

void count_generated_bytes(const Node& node, const Records& records, std::size_t& total) {
  for (const Node& item : node.items) count_generated_bytes(item, records, total);
  if (const Record* record = node.keys.size() == 1 ? records.find(node.keys[0].text) : nullptr)
    total += record->size();
  try {
    if (node.find("counting") != nullptr || node.find("of") != nullptr)
      total += parse_spelling(node, records).size();
  } catch (const InputError&) {
    return;  // Whoever reads this node can say better what is wrong with it.
  }
  if (total > max_generated_bytes) {
    node.refuse(fmt::format("up to here, the byte strings are past the limit of {} MiB in all",
                            max_generated_bytes >> 20),
                "write a step once, and use the step 'repeat'");
  }
}

Node spell_fields(const Record& record, ByteView bytes) {
  Node values = Node::map();
  for (const Field& field : record.fields) {
    if (!field.type) continue;
    const FieldValue value = field.type->decode(field.in(bytes));
    const bool is_exact = value.kind != FieldValue::Kind::invalid &&
                          escape_controls(value.plain) == value.plain &&
                          field.type->try_encode(spell_value(value)) == to_bytes(field.in(bytes));
    values.set(field.name, is_exact ? spell_value(value)
                                    : Node::map({{"hex", Node::quoted(to_hex(field.in(bytes)))}}));
  }
  return Node::map({{record.name, std::move(values)}});
}

}  // namespace

void limit_generated_bytes(const Node& node, const Records& records) {
  std::size_t total = 0;
  count_generated_bytes(node, records, total);
}

Bytes parse_text(const Node& node) {
  const std::optional<std::string> latin1 = utf8_to_latin1(node.as_scalar("text in quotes"));
  if (!latin1) {
    node.refuse("this text has a character that is not in ISO 8859-1",
                "write its bytes as hex, in a list: [{text: ...}, 80, {text: ...}]");
  }
  return to_bytes(bytes_of(*latin1));
}

Byte parse_byte_word(std::string_view word, const Node& node) {
  if (word.size() == 2 && is_hex(word)) return static_cast<Byte>(*parse_unsigned(word, 16));
  if (const std::optional<Byte> value = control_value(word)) return *value;
  if (word == "??" || word == "...")
    node.refuse(in_quotes(word) + " can only be expected, and here the bytes must be known");
  const std::string shown = for_a_hint(word);
  if (is_hex(word)) {
    node.refuse(in_quotes(word) + " could be text or hex",
                fmt::format(R"(write {{text: "{}"}} or {{hex: "{}{}"}})", shown,
                            word.size() % 2 != 0 ? "0" : "", shown));
  }
  const bool has_base =
      word.starts_with("0x") || (is_digit(word[0]) && to_lower(word).ends_with('h'));
  node.refuse(
      in_quotes(word) + " is neither a hex pair nor a control character such as STX",
      fmt::format(R"(write {{{}: "{}"}})", has_base ? "hex" : "text", for_a_hint(node.text)));
}

Bytes parse_bytes(const Node& node, const Records& records) {
  Bytes bytes;
  if (node.is_map()) {
    bytes = parse_spelling(node, records);
  } else if (node.is_list()) {
    for (const Node& item : node.items) {
      append(bytes, parse_bytes(item, records));
      check_size(bytes.size(), node);
    }
  } else {
    for (const std::string_view word : split_words(node.as_scalar("bytes"))) {
      bytes.push_back(parse_byte_word(word, node));
    }
  }
  check_size(bytes.size(), node);
  return bytes;
}

Shape shape::bytes() { return reference("bytes"); }

Shape shape::bytes_in_full() {
  const Shape typed = entry(
      "^([bB][yY][tT][eE]|[kK][HFMYTZGhfmytzg]|[dD][HFhf]|([kK][CScs]|[bB][cC][dD]|[dD][iI][gG][iI]"
      "[tT][sS])[0-9]+)$");
  const Shape value = either({text(), list(text()), pairs(either({text(), list(text())}))});
  const Shape record = entry(".", {either({pairs(value), nothing()})});
  return named("bytes",
               either({text(), list(reference("bytes")), mapping(spellings()), typed, record}));
}

Node spell_bytes(ByteView bytes, const Records& records) {
  if (const Record* record = records.first_fit(bytes)) return spell_fields(*record, bytes);
  const auto is_text = [](Byte b) { return (b >= 0x20 && b < 0x7F) || b == '\r' || b == '\n'; };
  if (!std::ranges::all_of(bytes, is_text)) return Node::quoted(to_hex(bytes));
  return Node::map({{"text", Node::quoted(std::string(chars_of(bytes)))}});
}

}  // namespace si2emu
