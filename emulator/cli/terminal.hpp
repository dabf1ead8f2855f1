#pragma once

#include <memory>
#include <string_view>

#include "base/text.hpp"

namespace si2emu::cli {

/// Colours if the descriptor is a terminal, and NO_COLOR is not set.
Palette palette_for(int fd);

/// Gives errno, or 0.
int write_all(int fd, std::string_view text);

/// The first failure is told on standard error.
void print(std::string_view text);
void print_error(std::string_view text);
/// False if any write to standard output has failed.
bool all_was_printed();

/// Standard output for a thread that must never wait. Another thread does the writing. If the
/// reader falls too far behind, text is left out, and the output says how much.
class BackgroundOutput {
 public:
  /// `describe_gap` gives the text that stands for that many pieces which were left out.
  explicit BackgroundOutput(std::string (*describe_gap)(std::size_t));
  /// Waits a moment for what is still to be written.
  ~BackgroundOutput();

  void print(std::string_view text);

 private:
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace si2emu::cli
