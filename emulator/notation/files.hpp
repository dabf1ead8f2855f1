#pragma once

#include "emulator/notation/node.hpp"

/// Files that a node names, relative to the file in which the node stands. Errors are thrown as
/// `InputError`, and point at the node.
namespace si2emu {

std::string named_path(const Node& node);
/// All that a scenario names, found without loading them.
std::vector<std::string> files_named_in(Node scenario);
/// Rewrites those names for a copy of the scenario that is to be saved in `folder`.
void move_file_names(Node& scenario, const std::string& folder);
std::string read_named_file(const Node& node);
SourcePtr load_named_source(const Node& node);

}  // namespace si2emu
