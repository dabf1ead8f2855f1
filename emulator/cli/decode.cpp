#include "emulator/cli/commands.hpp"
namespace si2emu::cli {
int decode(const DecodeOptions&) { return 2; }
}  // namespace si2emu::cli
