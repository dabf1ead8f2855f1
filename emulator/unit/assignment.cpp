#include "emulator/unit/assignment.hpp"

#include <algorithm>

#include "emulator/notation/values.hpp"

namespace si2emu::unit {
namespace {

using Width = plc::Address::Width;

Assignment parse_addition(const Node& key, const Node& value, const Symbols& symbols) {
  const plc::Address address = parse_address(key, symbols);
  if (address.width == Width::bit || address.has_value_field())
    key.refuse("add counts in a byte or a word, but not in a bit, a timer or a counter");
  const std::int64_t most = address.width == Width::byte ? 0xFF : 0xFFFF;
  return {.address = address,
          .number = static_cast<Word>(parse_signed(value, -most, most)),
          .adds = true,
          .span = key.span};
}

}  // namespace

Word parse_value(const Node& node, const plc::Address& address) {
  const Width width = address.width;
  const std::string& text = node.as_scalar("a value");
  if (width == Width::bit && (node.is("true") || node.is("false"))) return node.is("true") ? 1 : 0;
  if (width == Width::word && text.starts_with('-')) {
    return static_cast<Word>(-parse_number(Node::scalar(text.substr(1), node.span), 0, 0x8000));
  }
  return static_cast<Word>(parse_number(node, 0,
                                        width == Width::bit    ? 1
                                        : width == Width::byte ? 0xFF
                                                               : 0xFFFF));
}

Shape Assignment::shape() { return shape::named("values", shape::pairs(Template::shape())); }

Key Assignment::add_key() {
  return {"add", shape::pairs(shape::text()),
          "Addresses, and the numbers that are added there after the writes."};
}

Assignment Assignment::parse(const Node& key, const Node& value, const Vocabulary& vocabulary,
                             RequestKind request) {
  Assignment assignment{.address = parse_address(key, *vocabulary.symbols), .span = key.span};
  if (!value.is_map() && !value.is_list()) {
    assignment.number = parse_value(value, assignment.address);
    return assignment;
  }
  if (assignment.address.width == Width::bit) value.refuse("a bit is 0 or 1, not bytes");
  const Template& bytes = assignment.bytes.emplace(Template::parse(value, vocabulary, request));
  if (bytes.is_constant() && bytes.least_size() == 0)
    value.refuse("there are no bytes in this value");
  return assignment;
}

std::vector<Assignment> Assignment::parse_all(const Node& map, const Vocabulary& vocabulary,
                                              RequestKind request) {
  map.expect_map("addresses and values");
  std::vector<Assignment> assignments;
  assignments.reserve(map.keys.size());
  for (std::size_t i = 0; i < map.keys.size(); ++i)
    assignments.push_back(parse(map.keys[i], map.items[i], vocabulary, request));
  return assignments;
}

std::vector<Assignment> Assignment::parse_rule(const Node& rule, const Vocabulary& vocabulary,
                                               RequestKind request) {
  std::vector<Assignment> all;
  if (const Node* writes = rule.find("write")) all = parse_all(*writes, vocabulary, request);
  if (const Node* adds = rule.find("add")) {
    adds->expect_map("addresses and numbers");
    for (std::size_t i = 0; i < adds->keys.size(); ++i)
      all.push_back(parse_addition(adds->keys[i], adds->items[i], *vocabulary.symbols));
  }
  return all;
}

void Assignment::write(plc::Plc& plc, const std::optional<Request>& request) const {
  const Bytes filled = bytes ? bytes->fill(request, &plc) : Bytes{};
  const std::span<Byte> place = locate(plc, address, bytes ? filled.size() : address.size());
  const Word value = adds ? address.read(place) + number : number;
  const auto write_to = [&](std::span<Byte> target) {
    if (!bytes) return address.write(target, value);
    std::ranges::copy(filled, target.begin());
  };
  write_to(place);
  if (address.area == plc::Address::Area::inputs)
    write_to(plc.memory().terminals().subspan(address.offset));
}

}  // namespace si2emu::unit
