#include "emulator/unit/stand_in/template.hpp"

#include <algorithm>

#include "emulator/notation/byte_string.hpp"
#include "emulator/notation/failure.hpp"
#include "emulator/notation/values.hpp"

namespace si2emu::unit {
namespace {

bool is_taken_from_somewhere(const Node& node) {
  return node.find("request") != nullptr || node.find("memory") != nullptr;
}

constexpr Range part_lengths{1, drivers::buffer_size};
constexpr Range request_offsets{0, drivers::buffer_size};

Keys part_keys(bool from_memory) {
  return {from_memory
              ? Key{"memory", shape::text(), "Bytes from PLC memory, from this address on.", true}
              : Key{"request", shape::number(request_offsets),
                    "Bytes of the request, from this offset on.", true},
          {"length", shape::number(part_lengths)}};
}

}  // namespace

Shape Template::shape() {
  return shape::named(
      "message", shape::one_or_list(shape::either({shape::bytes(), shape::mapping(part_keys(true)),
                                                   shape::mapping(part_keys(false))})));
}

bool Template::has_variable_parts(const Node& node) {
  return std::ranges::any_of(node.as_items(), is_taken_from_somewhere);
}

Template Template::parse(const Node& node, const Symbols& symbols, bool has_request) {
  Template result;
  std::size_t size = 0;
  for (const Node& item : node.as_items()) {
    if (!is_taken_from_somewhere(item)) {
      size += std::get<Bytes>(result.parts_.emplace_back(parse_bytes(item))).size();
      if (size > max_byte_string) node.refuse("this is longer than any telegram");
      continue;
    }
    const Node* memory = item.find("memory");
    expect_keys(item, "a part of a message", part_keys(memory != nullptr));
    std::optional<std::size_t> length;
    if (const Node* given = item.find("length")) length = parse_number(*given, part_lengths);
    if (memory != nullptr) {
      const plc::Address address = parse_address(*memory, symbols);
      if (address.width == plc::Address::Width::bit)
        memory->refuse("a message is made of bytes, not bits");
      result.parts_.emplace_back(FromMemory{address, length.value_or(address.size())});
    } else if (has_request) {
      result.parts_.emplace_back(
          FromRequest{parse_number(*item.find("request"), request_offsets), length});
    } else {
      item.refuse("only a rule with 'on' has a request");
    }
  }
  return result;
}

Bytes Template::fill(ByteView request, plc::Plc& plc) const {
  Bytes bytes;
  for (const auto& part : parts_) {
    if (const auto* given = std::get_if<Bytes>(&part)) {
      append(bytes, *given);
    } else if (const auto* memory = std::get_if<FromMemory>(&part)) {
      append(bytes, locate(plc, memory->address, memory->length));
    } else {
      const auto& [offset, length] = std::get<FromRequest>(part);
      if (offset + length.value_or(0) > request.size()) {
        throw Failure{"the rule takes more than the request has",
                      {show_bytes(request)},
                      "write the pattern with a ?? for each byte that must be there"};
      }
      append(bytes, request.subspan(offset, length.value_or(request.size() - offset)));
    }
  }
  return bytes;
}

}  // namespace si2emu::unit
