#pragma once

#include <span>
#include <string>
#include <vector>

namespace si2emu::devices::printer {

/// The first differences between two texts, as numbered lines: `-` for those only expected, and `+`
/// for those only found.
std::vector<std::string> diff_lines(std::span<const std::string_view> expected,
                                    std::span<const std::string_view> actual);

}  // namespace si2emu::devices::printer
