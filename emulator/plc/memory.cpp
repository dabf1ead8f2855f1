#include "emulator/plc/memory.hpp"

#include <algorithm>

namespace si2emu::plc {

void Memory::write(Word address, ByteView bytes) {
  const std::span<Byte> target = range(address, bytes.size());
  std::ranges::copy(bytes.first(target.size()), target.begin());
}

void Memory::clear(Word address, std::size_t size) { std::ranges::fill(range(address, size), 0); }

}  // namespace si2emu::plc
