#pragma once

#include "emulator/logs/marks.hpp"

/// The lines that people and their programs write: an optional time, an optional mark of direction,
/// and hex. A log is full of other text, so what is not clearly bytes is left alone.
namespace si2emu::logs {

struct HexLine {
  /// Unset if it has no bytes. A mark with nothing behind it gives an entry without any.
  std::optional<Entry> entry;
  bool has_unread_hex = false;
  bool has_lost_bytes = false;  ///< That hex was most likely on the cable.
};

/// Due for the first lines of a log, before any is read.
void learn_marks(std::string_view line, MarkUsage& usage);
HexLine read_hex_line(std::string_view line, const MarkUsage& usage);

}  // namespace si2emu::logs
