#pragma once

#include "emulator/notation/regex.hpp"

namespace si2emu::live {

/// In RE2's syntax. `^` and `$` match at each line. Throws `InputError`.
std::shared_ptr<const Regex> make_regex(const Node& node);

}  // namespace si2emu::live
