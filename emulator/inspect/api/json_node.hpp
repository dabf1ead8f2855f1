#pragma once

#include "emulator/notation/node.hpp"

namespace si2emu::inspect {

/// Numbers stay as they were written, and repeated keys are kept, as with YAML. Throws
/// `InputError`.
Node parse_json(std::string_view text);

/// Hints show what to write in YAML. This gives the same advice for JSON.
std::string hint_for_json(const std::string& hint);

}  // namespace si2emu::inspect
