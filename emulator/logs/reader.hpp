#pragma once

#include "emulator/logs/hex_line.hpp"
#include "emulator/logs/input.hpp"
#include "emulator/logs/tool_formats.hpp"

namespace si2emu::logs {

/// What a log has beside the bytes that were read.
struct PassedOver {
  std::uint64_t count = 0;
  std::uint64_t first_line = 0;
  std::string first_text;

  void add(std::uint64_t line, std::string_view text);
};

/// Gives the entries of a log in any of the formats, which may be mixed.
class Reader {
 public:
  /// `input` must outlive it. Throws `InputError`.
  Reader(Input& input, bool swaps);

  /// Never one without bytes. Throws `InputError`.
  std::optional<Entry> next();
  PassedOver& passed_over() { return passed_over_; }
  /// Those of them that have hex.
  const PassedOver& doubtful_lines() const { return doubtful_lines_; }
  bool has_cut_strings() const { return tools_.has_cut_strings(); }

 private:
  void learn_marks_ahead();
  std::optional<Entry> next_packet();
  std::optional<Entry> next_line();
  std::optional<Entry> read_line(std::string_view line);
  std::uint32_t number_at(std::string_view bytes, std::size_t offset) const;

  Input& input_;
  const bool swaps_;
  PassedOver passed_over_;
  PassedOver doubtful_lines_;
  ToolFormats tools_;
  MarkUsage marks_;
  bool has_lost_bytes_ = false;  // Since the last entry.
  std::optional<Entry> marked_;  // The line before, if it had a mark. Its bytes may go on.
  bool mark_stood_alone_ = false;

  bool is_capture_ = false;
  bool is_big_endian_ = false;
  Duration capture_tick_ = 1us;
  std::uint64_t packets_ = 0;
};

}  // namespace si2emu::logs
