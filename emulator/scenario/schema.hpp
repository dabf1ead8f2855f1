#pragma once

#include <string>

namespace si2emu::scenario {

/// The JSON schema of scenario files, made from the tables that the parser uses.
std::string scenario_schema();

}  // namespace si2emu::scenario
