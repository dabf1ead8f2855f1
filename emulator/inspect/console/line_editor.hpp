#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

namespace si2emu::inspect {

/// The prompt on a terminal, with history and completion, on libedit.
class LineEditor {
 public:
  /// `await_key` returns once standard input can be read, or with false to end the input. It may
  /// call `print_above` meanwhile.
  explicit LineEditor(std::function<bool()> await_key);
  ~LineEditor();

  /// Nothing at the end of the input.
  std::optional<std::string> read_line();
  /// Prints whole lines, and draws the line being typed again below them.
  void print_above(std::string_view lines);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace si2emu::inspect
