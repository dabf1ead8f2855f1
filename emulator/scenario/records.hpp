#pragma once

#include "emulator/bench/setup.hpp"

/// A scenario's key `records`. These throw `InputError`.
namespace si2emu::scenario {

/// From a mapping, or from the file that it names.
RecordsPtr read_records(const Node& node);
/// From a file that has only them, or from the key `records` of a scenario.
RecordsPtr load_records(const SourcePtr& source);
/// Finds out how much fits into each PLC's mailboxes, and holds the rules to that.
void measure_mailboxes(bench::Setup& setup);

}  // namespace si2emu::scenario
