#pragma once

#include "drivers/p3964/settings.hpp"
#include "drivers/protocol.hpp"

namespace si2emu::drivers::p3964 {

Profile profile_of(const Settings& settings);
/// 3964 for mode 1, 3964R for mode 2, and null for any other.
ProtocolPtr configure(const Configuration& configuration);

}  // namespace si2emu::drivers::p3964
