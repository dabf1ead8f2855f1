#include "emulator/unit/assignment.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/notation/byte_string.hpp"
#include "emulator/notation/failure.hpp"
#include "emulator/notation/values.hpp"

namespace si2emu::unit {
namespace {

using Width = plc::Address::Width;

Word parse_value(const Node& node, Width width) {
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

}  // namespace

plc::Address parse_address(const Node& node, const Symbols& symbols) {
  const std::string& text = node.as_scalar("an address");
  try {
    return plc::Address::parse(text, node.span);
  } catch (const InputError&) {
    // STEP 5 writes a symbol with a hyphen in front.
    const auto symbol = symbols.find(to_upper(text.substr(text.starts_with('-') ? 1 : 0)));
    if (symbol == symbols.end()) throw;
    return symbol->second;
  }
}

std::span<Byte> locate(plc::Plc& plc, const plc::Address& address, std::size_t size) {
  const std::span<Byte> bytes = address.locate(plc.memory(), plc.blocks());
  if (!bytes.empty() && bytes.size() >= size) return bytes.first(size);
  if (address.area != plc::Address::Area::data_block) {
    throw Failure{fmt::format("{} from {} on go past the end of that area", count_of(size, "byte"),
                              address.name())};
  }
  const plc::BlockId block = plc::data_block(address.block);
  throw Failure{
      .message =
          plc.blocks().exists(block)
              ? fmt::format("{} has only {}, which is too short for this at {}", block.name(),
                            count_of(plc.blocks().body(block).size() / 2, "word"), address.name())
              : block.name() + " does not exist",
      .hint = fmt::format("plc.blocks creates data blocks: {{{}: {}}}", block.name(),
                          (address.offset + std::max(size, address.size()) + 1) / 2)};
}

Shape assignments_shape() { return shape::named("values", shape::pairs(shape::bytes())); }

Assignment Assignment::parse(const Node& key, const Node& value, const Symbols& symbols) {
  Assignment assignment{.address = parse_address(key, symbols), .span = key.span};
  if (!value.is_map() && !value.is_list()) {
    assignment.number = parse_value(value, assignment.address.width);
    return assignment;
  }
  if (assignment.address.width == Width::bit) value.refuse("a bit is 0 or 1, not bytes");
  assignment.bytes = parse_bytes(value);
  if (assignment.bytes->empty()) value.refuse("there are no bytes in this value");
  return assignment;
}

std::vector<Assignment> Assignment::parse_all(const Node& map, const Symbols& symbols) {
  map.expect_map("addresses and values");
  std::vector<Assignment> assignments;
  assignments.reserve(map.keys.size());
  for (std::size_t i = 0; i < map.keys.size(); ++i) {
    assignments.push_back(parse(map.keys[i], map.items[i], symbols));
  }
  return assignments;
}

void Assignment::write(plc::Plc& plc) const {
  const auto write_to = [this](std::span<Byte> target) {
    if (!bytes) return address.write(target, number);
    std::ranges::copy(*bytes, target.begin());
  };
  write_to(locate(plc, address, size()));
  if (address.area == plc::Address::Area::inputs)
    write_to(plc.memory().terminals().subspan(address.offset));
}

bool Assignment::is_in(ByteView actual) const {
  if (actual.size() < size()) return false;
  if (bytes) return std::ranges::equal(*bytes, actual.first(size()));
  // A number that a timer or counter can hold means its value, without the flags in its word.
  const bool is_value = address.has_value_field() && number <= plc::Address::value_field;
  return (address.read(actual) & (is_value ? plc::Address::value_field : 0xFFFF)) == number;
}

}  // namespace si2emu::unit
