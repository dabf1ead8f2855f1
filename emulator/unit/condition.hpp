#pragma once

#include "emulator/notation/address.hpp"
#include "emulator/notation/pattern.hpp"

namespace si2emu::unit {

/// `ADDR: VALUE`, to be compared.
struct Condition {
  plc::Address address;
  Word number = 0;
  std::optional<Pattern> bytes;  ///< If set, these from the address on, instead of the number.
  Span span;

  /// Of `{ADDR: VALUE, ...}`.
  static Shape shape();
  // These two throw `InputError`, and need a PLC's symbols.
  static Condition parse(const Node& key, const Node& value, const Vocabulary& vocabulary);
  static std::vector<Condition> parse_all(const Node& map, const Vocabulary& vocabulary);
  /// A rule's `if`.
  static Key if_key();

  std::size_t size() const { return bytes ? bytes->least_size() : address.size(); }
  /// False also if the address does not exist.
  bool holds(plc::Plc& plc) const { return is_in(address.locate(plc.memory(), plc.blocks())); }
  /// `actual` are the bytes from its address on.
  bool is_in(ByteView actual) const;
};

/// For memory, which always has bytes. Throws `InputError`, also if any bytes would match.
Pattern parse_telling_pattern(const Node& node, const Records& records);

}  // namespace si2emu::unit
