#pragma once

#include <vector>

#include "drivers/hardship.hpp"

namespace si2emu::drivers::rk512 {

/// Those that come on top of the carrier's.
std::vector<Hardship> own_hardships();

}  // namespace si2emu::drivers::rk512
