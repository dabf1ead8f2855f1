#pragma once

#include <memory>

#include "emulator/notation/field_type.hpp"
#include "emulator/notation/shape.hpp"

namespace si2emu {

struct Field {
  std::string name;
  std::size_t offset = 0;
  std::optional<FieldType> type;  ///< Unset for constant bytes.
  Bytes constant;

  std::size_t size() const { return type ? type->size : constant.size(); }
  ByteView in(ByteView record) const { return record.subspan(offset, size()); }
};

/// The layout of a telegram: its fields in order, with no padding.
struct Record {
  std::string name;
  std::vector<Field> fields;
  Span span;

  std::size_t size() const { return fields.back().offset + fields.back().size(); }
  /// In any letter case. Null if there is none.
  const Field* find(std::string_view field) const;
  std::vector<std::string_view> field_names() const;
  /// Whether the length and the constant fields are right.
  bool fits(ByteView data) const;
  /// It takes exactly `size` bytes.
  Fields read(ByteView data) const;
};

/// A scenario's key `records`.
class Records {
 public:
  static constexpr std::size_t max_records = 1000;

  static Shape shape();
  /// From a mapping. Throws `InputError`.
  static Records parse(const Node& node);

  const std::vector<Record>& all() const { return records_; }
  /// In any letter case. Null if there is none.
  const Record* find(std::string_view name) const;
  const Record* first_fit(ByteView data) const;
  std::optional<Fields> read(ByteView data) const;
  /// By the first record that fits, and else as `show_bytes` does.
  std::string show(ByteView data, std::size_t most = 24) const;
  /// What they were read from, for a scenario that is to stand alone.
  const Node& written() const { return written_; }

 private:
  std::vector<Record> records_;
  Node written_;
};

using RecordsPtr = std::shared_ptr<const Records>;
const RecordsPtr& no_records();

/// `{RECORD: {FIELD: VALUE}}`, or `{TYPE: VALUE}`, which has one field.
struct WrittenFields {
  const Record* record = nullptr;  ///< Null for a type.
  /// All fields in order. The value is null if it is left out.
  std::vector<std::pair<Field, const Node*>> values;

  /// Nothing if the node is neither. Throws `InputError`.
  static std::optional<WrittenFields> parse(const Node& node, const Records& records);
};

/// The bytes for a field's value, which may be null, or `{hex: ...}`. Throws `InputError`.
Bytes encode_field(const Field& field, const Node* value);

}  // namespace si2emu
