#pragma once

#include "emulator/logs/entry.hpp"

/// The lines that people and their programs write: an optional time, an optional mark of direction,
/// and hex. A log is full of other text, so what is not clearly bytes is left alone.
namespace si2emu::logs {

/// What the lines so far have shown.
struct LineHabits {
  std::uint64_t bytes_behind_words = 0;  ///< Such as `TX`.
  std::uint64_t bytes_behind_arrows = 0;
  bool has_doubtful_line = false;  ///< A line had a mark and hex, and these were not taken.
  bool has_lost_bytes = false;     ///< A line had a mark and hex, and could not be read.
};

/// Nothing if it has no bytes. A mark with nothing behind it gives an entry without any.
std::optional<Entry> read_hex_line(std::string_view line, LineHabits& habits);

}  // namespace si2emu::logs
