#pragma once

#include "emulator/plc/address.hpp"
#include "emulator/step5/interpreter.hpp"
#include "emulator/step5/listing.hpp"

namespace si2emu::step5 {

/// A place at which a program names an operand or a block.
struct Use {
  std::string operand;  ///< With its data block in front, if it is certain which one is open.
  std::optional<plc::Address> address;  ///< In DB0, if that is not certain.
  Position position;
  std::string statement;
  bool writes = false;
};

/// What DO, LIR, TIR and TNB reach is known only when they run, so it is not among them.
std::vector<Use> cross_reference(std::span<const Block> program, Language language);
/// Those that touch it, such as `T AB 32` for `A32.0`, with the writers first. `wanted` may be a
/// symbol. Throws `InputError`.
std::vector<Use> uses_of(std::string_view wanted, std::vector<Use> uses,
                         const SymbolTable& symbols);
std::string list_uses(std::span<const Use> uses, const SymbolTable& symbols);

}  // namespace si2emu::step5
