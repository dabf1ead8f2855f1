#pragma once

#include <string_view>

namespace si2emu {

/// A row of a table that pairs users' words with values.
template <typename Value>
struct Choice {
  std::string_view word;
  Value value;
};

}  // namespace si2emu
