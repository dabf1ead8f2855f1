#pragma once

#include <functional>
#include <string>
#include <vector>

#include "emulator/notation/node.hpp"

namespace si2emu::scenario {

struct ScenarioFile {
  std::string path;
  bool named = true;  ///< Given by itself, and not found in a folder.
  SourcePtr source;   ///< If null, it is still to be read.
  std::string id;     ///< What picks it on the command line, if that is not its path.
  std::function<void(Node&)> change;  ///< Makes one of several cases of the same file.

  /// Throws `InputError`.
  SourcePtr load() const { return source ? source : load_source(path); }
};

/// The files given, and the `.yaml` and `.yml` files below the folders given, each folder's in
/// alphabetical order. Throws `InputError`.
std::vector<ScenarioFile> find_scenarios(const std::vector<std::string>& paths);

}  // namespace si2emu::scenario
