#pragma once

#include <functional>
#include <string>
#include <vector>

namespace si2emu::cli {

struct OutputPath {
  std::string option;
  std::string path;  ///< Empty if the option is not given.
};

/// Throws `InputError` if an output would replace an input, another output, or a file of a kind
/// that users write. `find_inputs` is called only if there is something that could be replaced.
void guard_outputs(const std::vector<OutputPath>& outputs,
                   const std::function<std::vector<std::string>()>& find_inputs);

/// The program, wherever on the PATH it is, and all that its arguments may name.
std::vector<std::string> files_named_by_command(const std::vector<std::string>& command);

}  // namespace si2emu::cli
