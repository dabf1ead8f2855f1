#pragma once

#include "emulator/inspect/api/views.hpp"

namespace si2emu::inspect {

/// A line of the console, which is a step in a shorter spelling, or a view, or a call for help.
struct Command {
  Node steps = Node::list();
  const View* view = nullptr;
  std::vector<std::string> arguments;  ///< Of the view.
  std::string plc;                     ///< Of the view.
  std::string help;

  /// Throws `InputError`.
  static Command parse(std::string_view line);
};

/// What may stand for the last word of this beginning of a line.
std::vector<std::string> completions(std::string_view line);

}  // namespace si2emu::inspect
