#pragma once

#include "emulator/bench/bench.hpp"

namespace si2emu::steps {

/// What happened on the bench that no step, rule or program has dealt with. At the end of a
/// scenario, each of these fails it.
std::vector<Failure> find_leftovers(bench::Bench& bench);

}  // namespace si2emu::steps
