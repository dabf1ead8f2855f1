#pragma once

#include <filesystem>

#include "emulator/ports/descriptor.hpp"

namespace si2emu::guests {

/// A new private folder that is removed with this object. One that a killed process has left behind
/// is removed when the next is made beside it.
class ScratchFolder {
 public:
  /// In the system's folder for such things. Both throw `InputError`.
  ScratchFolder();
  explicit ScratchFolder(const std::filesystem::path& parent);
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
  ports::Descriptor lock_;  // Tells that the owner is alive. It is kept across exec().
};

/// Throws `InputError`.
void write_file(const std::filesystem::path& path, std::string_view text, bool appends = false);

}  // namespace si2emu::guests
