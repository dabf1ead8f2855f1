#pragma once

#include "emulator/notation/node.hpp"

namespace si2emu::scenario {

/// Replaces `$name` with its value, for each name under the document's `vars`. Any other `$` stays
/// as it is. Throws `InputError`.
void expand_variables(Node& document);

/// Gives a variable another value. False if the document does not have it.
bool set_variable(Node& document, const std::string& name, std::string value);

}  // namespace si2emu::scenario
