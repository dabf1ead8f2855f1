#pragma once

#include <map>
#include <string>

namespace si2emu::inspect {

/// The decoded parameters after the `?` of a URL or of a request's target.
std::map<std::string, std::string> query_of(std::string_view url, bool plus_is_space);

}  // namespace si2emu::inspect
