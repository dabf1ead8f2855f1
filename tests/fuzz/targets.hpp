#pragma once

#include <span>
#include <string_view>

#include "base/bytes.hpp"

namespace si2emu::fuzz {

/// Takes any bytes. It may refuse them, but must neither crash, hang nor throw.
struct Target {
  std::string_view name;
  void (*run)(ByteView input);
};

std::span<const Target> targets();

}  // namespace si2emu::fuzz
