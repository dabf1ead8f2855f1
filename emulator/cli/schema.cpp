#include "emulator/scenario/schema.hpp"

#include "emulator/cli/commands.hpp"
#include "emulator/cli/terminal.hpp"

namespace si2emu::cli {

int print_schema() {
  print(scenario::scenario_schema());
  return success;
}

}  // namespace si2emu::cli
