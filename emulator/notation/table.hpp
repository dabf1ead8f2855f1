#pragma once

#include <string>
#include <vector>

namespace si2emu {

/// Names and values, in words.
using Rows = std::vector<std::pair<std::string, std::string>>;

/// Indented, with the second column aligned.
std::string tabulate(const Rows& rows);

}  // namespace si2emu
