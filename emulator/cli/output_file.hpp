#pragma once

#include <string>

#include "emulator/ports/descriptor.hpp"

namespace si2emu::cli {

/// A file that the user has asked for. Its folder is created if need be.
///
/// Its old content stays until the first `flush`, so a start that fails destroys nothing. The first
/// write that fails is told on standard error at once.
class OutputFile {
 public:
  /// Throws `InputError`.
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  /// Drops what has not been flushed, and a new file to which nothing was flushed.
  ~OutputFile();

  void write(std::string_view text);
  /// False if any write has failed.
  bool flush();
  /// Writes text that the next `flush` replaces. A pipe or a device does not get it.
  void write_draft(std::string_view text);

 private:
  std::string path_;
  ports::Descriptor descriptor_;
  std::string unwritten_;
  bool can_be_emptied_ = false;
  bool holds_old_content_ = true;
  bool is_new_and_unused_ = false;
  bool has_failed_ = false;
};

/// The descriptor that a name such as /dev/stdout stands for, or -1.
int standard_stream_named(const std::string& path);

}  // namespace si2emu::cli
