#pragma once

#include "emulator/scenario/scenario.hpp"

/// The keys of a scenario that say what is on the bench, and how it is joined up.
namespace si2emu::scenario {

Keys wiring_keys();
/// `app` may be null. Throws `InputError`.
void read_wiring(const Node& scenario, const LoadOptions& options, const AppSetup* app,
                 bench::Setup& setup);
/// Whether its partner, if any, is one that APP takes the place of.
bool gives_way_to_app(const Node& scenario);
/// For steps that need the built-in partner. Throws `InputError` if something else is in its place.
void plug_in_partner(const Node& scenario, bench::Setup& setup);

}  // namespace si2emu::scenario
