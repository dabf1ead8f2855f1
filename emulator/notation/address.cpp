#include "emulator/notation/address.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/notation/failure.hpp"

namespace si2emu {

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

}  // namespace si2emu
