#pragma once

#include "emulator/notation/node.hpp"

namespace si2emu::scenario {

/// A mapping in block style down to its lists' items, with all that is deeper on one line.
std::string write_yaml(const Node& map);

}  // namespace si2emu::scenario
