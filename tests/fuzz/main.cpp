// libFuzzer's entry. SI2EMU_FUZZ names the target; without it, the names are listed.

#include <algorithm>
#include <cstdlib>
#include <iostream>

#include "tests/fuzz/targets.hpp"

namespace {
const si2emu::fuzz::Target* chosen = nullptr;
}

// NOLINTBEGIN(readability-identifier-naming)
extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  const char* name = std::getenv("SI2EMU_FUZZ");
  for (const si2emu::fuzz::Target& target : si2emu::fuzz::targets()) {
    if (name == nullptr) std::cout << target.name << '\n';
    if (name != nullptr && target.name == name) chosen = &target;
  }
  if (chosen == nullptr) std::exit(name == nullptr ? 0 : 2);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  chosen->run({data, size});
  return 0;
}
// NOLINTEND(readability-identifier-naming)
