#include "emulator/notation/record.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/notation/byte_string.hpp"

namespace si2emu {
namespace {

constexpr std::string_view reserved_words[] = {"text",     "hex",     "repeat",  "of",
                                               "counting", "request", "memory",  "length",
                                               "min",      "max",     "records", "file"};

bool is_same_name(std::string_view one, std::string_view other) {
  return one.size() == other.size() && to_lower(one) == to_lower(other);
}

void check_name(const Node& name) {
  const auto is_allowed = [](char c) {
    return is_letter(c) || is_digit(c) || c == '_' || c == '-' || c == '.' || (c & 0x80) != 0;
  };
  if (name.text.empty() || !std::ranges::all_of(name.text, is_allowed) ||
      escape_controls(name.text) != name.text)
    name.refuse(in_quotes(name.text) + " cannot be a name", "use letters, digits and _");
}

Field parse_field(const Node& name, const Node& node, std::size_t offset) {
  check_name(name);
  if (is_digit(name.text[0]) || name.text[0] == '-')
    name.refuse("a field's name cannot begin like a number");
  Field field{name.text, offset};
  if (node.is_map() || node.is_list()) {
    field.constant = parse_bytes(node);
    if (field.constant.empty()) node.refuse("there are no bytes in this field");
    return field;
  }
  node.as_scalar("a type such as KF, or constant bytes such as {hex: '02'}");
  field.type = FieldType::named(node);
  if (!field.type)
    node.refuse("unknown type " + in_quotes(node.text), FieldType::suggest_for(node.text));
  return field;
}

Record parse_record(const Node& name, const Node& fields) {
  check_name(name);
  if (std::ranges::count(reserved_words, to_lower(name.text)) != 0 || FieldType::named(name))
    name.refuse(in_quotes(name.text) + " already means something where bytes stand",
                "give the record another name");
  fields.expect_map("fields and their types");
  if (fields.keys.empty()) name.refuse("this record has no fields");
  Record record{.name = name.text, .span = name.span};
  for (std::size_t i = 0; i < fields.keys.size(); ++i) {
    record.fields.push_back(
        parse_field(fields.keys[i], fields.items[i], i == 0 ? 0 : record.size()));
    if (record.size() > max_byte_string)
      name.refuse(fmt::format("this record is longer than the limit of {} bytes", max_byte_string));
  }
  return record;
}

}  // namespace

const Field* Record::find(std::string_view field) const {
  const auto found =
      std::ranges::find_if(fields, [&](const Field& one) { return is_same_name(one.name, field); });
  return found != fields.end() ? &*found : nullptr;
}

std::vector<std::string_view> Record::field_names() const {
  std::vector<std::string_view> names;
  names.reserve(fields.size());
  for (const Field& field : fields) names.emplace_back(field.name);
  return names;
}

bool Record::fits(ByteView data) const {
  return data.size() == size() && std::ranges::all_of(fields, [&](const Field& field) {
           return field.type || std::ranges::equal(field.constant, field.in(data));
         });
}

Fields Record::read(ByteView data) const {
  Fields read{name};
  for (const Field& field : fields) {
    if (field.type) read.values.emplace_back(field.name, field.type->decode(field.in(data)));
  }
  return read;
}

Shape Records::shape() { return shape::pairs(shape::pairs(shape::bytes_in_full())); }

Records Records::parse(const Node& node) {
  node.expect_map("records by their names");
  if (node.keys.size() > max_records)
    node.refuse(fmt::format("this is more than the limit of {} records", max_records));
  limit_generated_bytes(node, {});
  Records records;
  for (std::size_t i = 0; i < node.keys.size(); ++i)
    records.records_.push_back(parse_record(node.keys[i], node.items[i]));
  records.written_ = node;
  return records;
}

const Record* Records::find(std::string_view name) const {
  const auto found = std::ranges::find_if(
      records_, [&](const Record& one) { return is_same_name(one.name, name); });
  return found != records_.end() ? &*found : nullptr;
}

const Record* Records::first_fit(ByteView data) const {
  const auto found =
      std::ranges::find_if(records_, [&](const Record& one) { return one.fits(data); });
  return found != records_.end() ? &*found : nullptr;
}

std::optional<Fields> Records::read(ByteView data) const {
  const Record* record = first_fit(data);
  return record != nullptr ? std::optional(record->read(data)) : std::nullopt;
}

std::string Records::show(ByteView data, std::size_t most) const {
  const std::optional<Fields> fields = read(data);
  return fields ? fields->text() : show_bytes(data, most);
}

const RecordsPtr& no_records() {
  static const RecordsPtr none = std::make_shared<const Records>();
  return none;
}

std::optional<WrittenFields> WrittenFields::parse(const Node& node, const Records& records) {
  if (!node.is_map() || node.keys.size() != 1) return std::nullopt;
  const Node& name = node.keys.front();
  const Node& values = node.items.front();
  if (name.is("text") || name.is("hex")) return std::nullopt;
  if (const std::optional<FieldType> type = FieldType::named(name))
    return WrittenFields{.values = {{{"the value", 0, type}, &values}}};
  WrittenFields written{records.find(name.text)};
  if (written.record == nullptr) return std::nullopt;
  for (const Field& field : written.record->fields) written.values.emplace_back(field, nullptr);
  if (values.is_null()) return written;
  values.expect_map("fields and their values");
  for (std::size_t i = 0; i < values.keys.size(); ++i) {
    const Node& key = values.keys[i];
    const Field* field = written.record->find(key.text);
    if (field == nullptr)
      key.refuse(fmt::format("{} has no field {}", written.record->name, in_quotes(key.text)),
                 suggest(key.text, written.record->field_names()));
    if (!field->type) key.refuse(field->name + " is constant, and takes no value", "leave it out");
    written.values[field - written.record->fields.data()].second = &values.items[i];
  }
  return written;
}

Bytes encode_field(const Field& field, const Node* value) {
  if (!field.type) return field.constant;
  if (value == nullptr) return field.type->blank();
  if (!value->is_map()) return field.type->encode(*value);
  Bytes bytes = parse_bytes(*value);
  if (field.type->kind == FieldType::Kind::text && bytes.size() < field.size())
    bytes.resize(field.size(), ' ');
  if (bytes.size() != field.size())
    value->refuse(fmt::format("this is {}, and {} has {}", count_of(bytes.size(), "byte"),
                              field.name, field.size()));
  return bytes;
}

}  // namespace si2emu
