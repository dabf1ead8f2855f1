#include "emulator/unit/condition.hpp"

#include <algorithm>

#include "emulator/unit/assignment.hpp"

namespace si2emu::unit {
namespace {

// A range without a type is for the byte or the word at that address.
Node with_type(const Node& range, const plc::Address& address) {
  if (address.has_value_field()) range.refuse("a timer or a counter is compared with one value");
  // STEP 5 compares words with their sign.
  constexpr FieldType with_sign{FieldType::Kind::with_sign, 2};
  const bool has_sign = std::ranges::all_of(
      range.items, [&](const Node& bound) { return with_sign.try_encode(bound).has_value(); });
  return Node::map({{address.size() == 1 ? "byte" : has_sign ? "KF" : "KH", range}});
}

}  // namespace

Pattern parse_telling_pattern(const Node& node, const Records& records) {
  Pattern pattern = Pattern::parse(node, records);
  if (pattern.empty()) node.refuse("there are no bytes in this value");
  if (pattern.tests_nothing())
    node.refuse("any bytes match this, so it tests nothing", "give at least one value");
  return pattern;
}

Shape Condition::shape() { return shape::named("conditions", shape::pairs(Pattern::shape())); }

Key Condition::if_key() {
  return {"if", shape(), "The rule holds only while memory has these values."};
}

Condition Condition::parse(const Node& key, const Node& value, const Vocabulary& vocabulary) {
  Condition condition{.address = parse_address(key, *vocabulary.symbols), .span = key.span};
  if (!value.is_map() && !value.is_list()) {
    condition.number = parse_value(value, condition.address);
    return condition;
  }
  if (condition.address.width == plc::Address::Width::bit)
    value.refuse("a bit is 0 or 1, not bytes");
  condition.bytes = parse_telling_pattern(
      is_range(value) ? with_type(value, condition.address) : value, vocabulary.records);
  return condition;
}

std::vector<Condition> Condition::parse_all(const Node& map, const Vocabulary& vocabulary) {
  map.expect_map("addresses and values");
  if (map.keys.empty()) map.refuse("there is nothing to compare");
  std::vector<Condition> conditions;
  conditions.reserve(map.keys.size());
  for (std::size_t i = 0; i < map.keys.size(); ++i)
    conditions.push_back(parse(map.keys[i], map.items[i], vocabulary));
  return conditions;
}

bool Condition::is_in(ByteView actual) const {
  if (bytes) return bytes->match(actual, Pattern::Extent::front).has_value();
  if (actual.size() < size()) return false;
  // A number that a timer or counter can hold means its value, without the flags in its word.
  const bool is_value = address.has_value_field() && number <= plc::Address::value_field;
  return (address.read(actual) & (is_value ? plc::Address::value_field : 0xFFFF)) == number;
}

}  // namespace si2emu::unit
