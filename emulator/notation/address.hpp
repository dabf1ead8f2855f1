#pragma once

#include <map>

#include "emulator/notation/record.hpp"
#include "emulator/plc/address.hpp"
#include "emulator/plc/plc.hpp"

namespace si2emu {

/// Users' own names for addresses, by the name in upper case.
using Symbols = std::map<std::string, plc::Address, std::less<>>;

/// The names that a user has given.
struct Vocabulary {
  const Records& records;
  const Symbols* symbols = nullptr;  ///< Null where there is no PLC.
};

/// Throws `InputError`.
plc::Address parse_address(const Node& node, const Symbols& symbols);

/// `size` bytes from an address on. Throws `Failure` if they do not exist.
std::span<Byte> locate(plc::Plc& plc, const plc::Address& address, std::size_t size);

}  // namespace si2emu
