#pragma once

#include "emulator/notation/node.hpp"

/// Files that a node names, relative to the file in which the node stands. Errors are thrown as
/// `InputError`, and point at the node.
namespace si2emu {

std::string named_path(const Node& node);
std::string read_named_file(const Node& node);
SourcePtr load_named_source(const Node& node);

}  // namespace si2emu
