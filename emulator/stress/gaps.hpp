#pragma once

#include "emulator/stress/baseline.hpp"

namespace si2emu::stress {

/// What no case can test with this dialogue and this port, each with the way to have it tested.
std::vector<std::string> find_gaps(const Baseline& baseline, const live::AppRecord& clean_run);

}  // namespace si2emu::stress
