#pragma once

#include "emulator/notation/node.hpp"

namespace si2emu::scenario {

/// With aliases expanded.
inline constexpr std::size_t max_nodes = 500'000;
inline constexpr std::size_t max_expanded_text = 16 << 20;

/// Reads a single YAML document. Throws `InputError`.
Node parse_yaml(const SourcePtr& source);

/// The length of the `{...}` or `[...]` with which the text begins, or 0.
std::size_t flow_length(std::string_view text);

}  // namespace si2emu::scenario
