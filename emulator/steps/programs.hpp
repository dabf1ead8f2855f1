#pragma once

#include <optional>

#include "base/time.hpp"
#include "emulator/notation/failure.hpp"
#include "emulator/notation/shape.hpp"

namespace si2emu::steps {

/// A program and its arguments, as a scenario gives them. No shell ever sees them.
struct CommandLine {
  std::vector<std::string> words;
  Span span;

  static Shape shape();
  /// Throws `InputError`.
  static CommandLine parse(const Node& node);
};

/// What a command has brought.
struct CommandResult {
  std::string output;
  std::optional<Failure> failure;  ///< Unless it has exited with 0.
};

/// APP and other programs, for the steps that deal with them. The steps are polled after each
/// change.
class Programs {
 public:
  virtual ~Programs() = default;

  /// What APP has printed, and no step has taken yet.
  virtual std::string_view unread_output() const = 0;
  virtual void take_output(std::size_t size) = 0;

  /// Throws `Failure` if APP has ended by itself.
  virtual void restart_app(bool kills) = 0;
  virtual bool is_restarting() const = 0;
  /// From the opening of the port until APP may be ready.
  virtual Duration time_to_settle() const = 0;

  /// One at a time.
  virtual void start_command(const CommandLine& command) = 0;
  /// Nothing while it runs.
  virtual const std::optional<CommandResult>& command_result() const = 0;
};

}  // namespace si2emu::steps
