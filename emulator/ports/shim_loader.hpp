#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace si2emu::ports {

/// The `NAME=VALUE` entries that make a program load the shim. Throws `InputError`.
std::vector<std::string> environment_for_shim();

/// Whether a program's output sounds as if it had asked a PTY for what only a serial port has.
bool asks_for_shim(std::string_view output);

}  // namespace si2emu::ports
