#pragma once

#include <vector>

#include "drivers/hardship.hpp"
#include "drivers/p3964/settings.hpp"

namespace si2emu::drivers::p3964 {

std::vector<Hardship> hardships_for(const Settings& settings, Duration time_for_all_tries);

}  // namespace si2emu::drivers::p3964
