#include "emulator/devices/cp040/keys.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/notation/byte_string.hpp"
#include "emulator/notation/values.hpp"

namespace si2emu::devices::cp040 {
namespace {

// A protocol's code, and the bytes 4 to 13 of its presets.
struct Preset {
  Byte code;
  std::array<Byte, 10> options;
};
constexpr Choice<Preset> protocols[] = {
    {"ascii", {0x01, {0, 0, 0, 250, 1}}},
    {"stx-etx", {0x02, {0, 0, 0, 250, 1, control::stx, 0, 1, control::etx}}},
    {"3964", {0x03, {0, 10, 10, 10, 5, 6, 0}}},
    {"3964r", {0x04, {0, 10, 10, 10, 5, 6, 0}}},
    {"modbus-master", {0x0B, {1}}},
    {"modbus-slave-short", {0x0D, {1}}},
    {"modbus-slave-long", {0x1D, {1}}}};

// Sets of protocols, by their places in that table.
enum Family : unsigned {
  for_ascii = 1,
  for_stx_etx = 2,
  for_p3964 = 4 | 8,
  for_master = 16,
  for_slaves = 32 | 64,
  for_all = 127
};

// Where a key's value goes: into the bits `mask` of a byte, or into a word or several bytes.
struct Field {
  enum class Kind { choice, number, time_word, time_byte, characters };

  std::string_view key;
  unsigned family;
  std::size_t number;
  Kind kind;
  std::string_view summary;
  std::vector<Choice<int>> choices;
  Byte mask = 0xFF;
  Range range{0, 255};
};

const std::vector<Field>& fields() {
  using enum Field::Kind;
  static const std::vector<Field> table{
      {"framing",
       for_master | for_slaves,
       2,
       choice,
       "Of Modbus.",
       {{"rtu", 1}, {"ascii", 0}},
       0x01},
      {"baud",
       for_all,
       1,
       choice,
       "The speed.",
       {{"150", 1},
        {"300", 2},
        {"600", 3},
        {"1200", 4},
        {"1800", 5},
        {"2400", 6},
        {"4800", 7},
        {"7200", 8},
        {"9600", 9},
        {"14400", 10},
        {"19200", 11},
        {"38400", 12},
        {"57600", 13},
        {"76800", 15},
        {"109700", 16},
        {"115200", 14}}},
      {"data_bits",
       for_all,
       3,
       choice,
       "8 by default.",
       {{"5", 0}, {"6", 1}, {"7", 2}, {"8", 3}},
       0x03},
      {"parity",
       for_all,
       3,
       choice,
       "None by default.",
       {{"none", 0}, {"odd", 0x04}, {"even", 0x08}},
       0x0C},
      {"stop_bits",
       for_all,
       3,
       choice,
       "1 by default.",
       {{"1", 0x10}, {"1.5", 0x20}, {"2", 0x30}},
       0x30},
      {"flow_control",
       for_ascii | for_stx_etx,
       3,
       choice,
       "XON/XOFF needs full duplex.",
       {{"none", 0}, {"rts-cts", 0x80}, {"xon-xoff", 0xC0}},
       0xC0},
      {"duplex",
       for_all,
       15,
       choice,
       "Half is RS-485, and full is RS-422.",
       {{"half", 0}, {"full", 1}}},
      {"bias",
       for_all,
       16,
       choice,
       "Of the receiver.",
       {{"none", 0}, {"a-high", 1}, {"b-high", 2}}},
      {"zna",
       for_ascii | for_stx_etx,
       4,
       time_word,
       "The pause before the next send job.",
       {},
       0,
       {0, 65535}},
      {"zna", for_p3964, 4, time_byte},
      {"zvz", for_ascii, 6, time_word, "The longest pause between characters.", {}, 0, {0, 65535}},
      {"zvz", for_p3964, 5, time_byte},
      {"buffers",
       for_ascii,
       8,
       number,
       "How many received telegrams can wait.",
       {},
       0xFF,
       {1, 250}},
      {"tmo",
       for_stx_etx,
       6,
       time_word,
       "The longest pause between characters.",
       {},
       0,
       {0, 65535}},
      {"start", for_stx_etx, 8, characters, "Up to two start characters, or none."},
      {"end", for_stx_etx, 11, characters, "Up to two end characters, or none."},
      {"qvz", for_p3964, 6, time_byte, "How long it waits for DLE."},
      {"bwz", for_p3964, 7, time_byte, "How long it waits for a repeated block."},
      {"tries", for_p3964, 8, number, "Tries to connect."},
      {"dbl", for_p3964, 9, number, "Tries to send a block."},
      {"priority", for_p3964, 10, choice, "Low by default.", {{"low", 0}, {"high", 1}}},
      {"address", for_master | for_slaves, 4, number, "The slave's own.", {}, 0xFF, {1, 255}},
      {"wait",
       for_master,
       5,
       time_word,
       "For the answer; 0s works it out from the speed.",
       {},
       0,
       {0, 60000}}};
  return table;
}

constexpr Range image_sizes{8, 60};

std::vector<std::string_view> words_in(const Field& field) {
  std::vector<std::string_view> words(field.choices.size());
  std::ranges::transform(field.choices, words.begin(), &Choice<int>::word);
  return words;
}

Shape shape_of(const Field& field) {
  if (field.kind == Field::Kind::choice) return shape::words(words_in(field));
  if (field.kind == Field::Kind::number) return shape::number(field.range);
  if (field.kind == Field::Kind::characters)
    return shape::either({shape::words({"none"}), shape::bytes()});
  return shape::duration();
}

std::size_t read_time(const Node& node, Duration step, std::uint64_t most) {
  const Duration time = parse_duration(node);
  if (time % step != 0s || static_cast<std::uint64_t>(time / step) > most)
    node.refuse(fmt::format("this time must be a multiple of {}, up to {}", show_duration(step),
                            show_duration(step * most)));
  return time / step;
}

Bytes read_field(const Field& field, const Node& node, Byte old) {
  Bytes bytes;
  switch (field.kind) {
    case Field::Kind::choice:
      return {
          low_byte((old & ~field.mask) |
                   field.choices[node.as_choice("a setting of the CP", words_in(field))].value)};
    case Field::Kind::number: return {low_byte(parse_number(node, field.range))};
    case Field::Kind::time_byte: return {low_byte(read_time(node, 20ms, 255))};
    case Field::Kind::time_word:
      append_word(bytes, read_time(node, 1ms, field.range.max));
      return bytes;
    case Field::Kind::characters: break;
  }
  if (!node.is("none")) bytes = parse_bytes(node);
  if (bytes.size() > 2) node.refuse("there can be at most two of these characters");
  bytes.insert(bytes.begin(), low_byte(bytes.size()));
  bytes.resize(3);
  return bytes;
}

Record read_raw_record(const Node& node, const Node& raw) {
  for (const Node& key : node.keys) {
    if (key.is("protocol") ||
        std::ranges::any_of(fields(), [&](const Field& field) { return key.is(field.key); }))
      key.refuse("the record has this parameter too", "give either the record or the single keys");
  }
  const Bytes bytes = parse_bytes(raw);
  Record record{};
  if (bytes.size() != record.size())
    raw.refuse(fmt::format("the record has 16 bytes, not {}", bytes.size()));
  std::ranges::copy(bytes, record.begin());
  return record;
}

Record make_record(const Node& node) {
  const Node* named = node.find("protocol");
  const std::size_t index =
      named != nullptr ? named->as_choice("a protocol of the CP", words_of(protocols)) : 0;
  const auto& [name, preset] = protocols[index];
  Record record{0x00, preset.code, 0x13};
  std::ranges::copy(preset.options, record.begin() + 3);
  for (const Field& field : fields()) {
    const Node* value = node.find(field.key);
    if (value == nullptr) continue;
    const auto is_meant = [&](const Field& row) {
      return row.key == field.key && (row.family >> index & 1) != 0;
    };
    if (std::ranges::none_of(fields(), is_meant))
      value->refuse(fmt::format("the protocol {} has no parameter {}", name, field.key));
    if (is_meant(field))
      std::ranges::copy(read_field(field, *value, record[field.number - 1]),
                        &record[field.number - 1]);
  }
  return record;
}

}  // namespace

Keys configuration_keys() {
  Keys keys{{"protocol", shape::choice(protocols), "ASCII by default."}};
  for (const Field& field : fields()) {
    if (keys.back().name != field.key) keys.push_back({field.key, shape_of(field), field.summary});
  }
  keys.push_back(
      {"record", shape::bytes(), "The 16 bytes of record 80h, in place of the keys above."});
  keys.push_back(
      {"io_size", shape::number(image_sizes), "The bytes of the process image, each way."});
  keys.push_back({"diagnostic_interrupt", shape::flag(), "Off by default."});
  return keys;
}

Configuration read_configuration(const Node& node) {
  const Node* raw = node.find("record");
  Configuration configuration{raw != nullptr ? read_raw_record(node, *raw) : make_record(node)};
  if (const Node* size = node.find("io_size"))
    configuration.image_size = parse_number(*size, image_sizes);
  if (const Node* interrupt = node.find("diagnostic_interrupt"))
    configuration.has_diagnostic_interrupt = parse_flag(*interrupt);
  return configuration;
}

}  // namespace si2emu::devices::cp040
