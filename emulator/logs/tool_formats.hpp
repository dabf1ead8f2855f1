#pragma once

#include <map>

#include "emulator/logs/entry.hpp"

namespace si2emu::logs {

/// The output of programs whose format is fixed: our own trace, socat, strace and pyserial's spy.
class ToolFormats {
 public:
  /// Nothing if the line is in none of them. One that is, and carries nothing, gives no bytes.
  std::optional<Entry> read(std::string_view line);
  /// Whether strace has left bytes out.
  bool has_cut_strings() const { return has_cut_strings_; }

 private:
  std::optional<Entry> read_trace(std::string_view line);
  std::optional<Entry> read_socat(std::string_view line);
  std::optional<Entry> read_strace(std::string_view line);
  std::optional<Entry> read_split_call(std::string_view line);
  bool is_port(std::uint64_t descriptor, bool is_likely);

  std::string trace_line_;  // Of several lines in a trace, the one that is read.
  Entry socat_heading_;
  std::uint64_t socat_bytes_left_ = 0;
  bool socat_has_nanoseconds_ = false;
  std::optional<std::uint64_t> port_descriptor_;
  std::map<std::uint64_t, bool> opened_;  // For each descriptor, whether it may be a port.
  std::map<std::uint64_t, std::string> begun_calls_;  // For each thread.
  bool has_cut_strings_ = false;
};

}  // namespace si2emu::logs
