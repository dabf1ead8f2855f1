#pragma once

#include <map>
#include <optional>

#include "emulator/notation/shape.hpp"
#include "emulator/plc/address.hpp"
#include "emulator/plc/plc.hpp"

namespace si2emu::unit {

/// Users' own names for addresses, by the name in upper case.
using Symbols = std::map<std::string, plc::Address, std::less<>>;

/// Throws `InputError`.
plc::Address parse_address(const Node& node, const Symbols& symbols);

/// `size` bytes from an address on. Throws `Failure` if they do not exist.
std::span<Byte> locate(plc::Plc& plc, const plc::Address& address, std::size_t size);

/// Of `{ADDR: VALUE, ...}`.
Shape assignments_shape();

/// `ADDR: VALUE`, to be written or compared.
struct Assignment {
  plc::Address address;
  Word number = 0;
  std::optional<Bytes> bytes;  ///< If set, these from the address on, instead of the number.
  Span span;

  /// Throws `InputError`.
  static Assignment parse(const Node& key, const Node& value, const Symbols& symbols);
  static std::vector<Assignment> parse_all(const Node& map, const Symbols& symbols);

  std::size_t size() const { return bytes ? bytes->size() : address.size(); }
  /// An input is set at its terminal too. Throws `Failure`. The caller tells the PLC of the change.
  void write(plc::Plc& plc) const;
  /// False also if the address does not exist.
  bool holds(plc::Plc& plc) const { return is_in(address.locate(plc.memory(), plc.blocks())); }
  /// `actual` are the bytes from its address on.
  bool is_in(ByteView actual) const;
};

}  // namespace si2emu::unit
