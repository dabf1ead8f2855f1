#pragma once

#include <string>

namespace si2emu::cli {

/// Makes its folder if need be. False if the file exists already. Throws `InputError`.
bool write_new_file(const std::string& path, std::string_view text);

}  // namespace si2emu::cli
