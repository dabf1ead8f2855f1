#pragma once

#include "emulator/bench/node.hpp"

namespace si2emu::scenario {

/// With aliases expanded.
inline constexpr std::size_t max_nodes = 500'000;
inline constexpr std::size_t max_expanded_text = 16 << 20;

/// Reads a single YAML document. Throws `InputError`.
bench::Node parse_yaml(const SourcePtr& source);

}  // namespace si2emu::scenario
