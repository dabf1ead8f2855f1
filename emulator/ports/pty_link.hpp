#pragma once

#include <filesystem>

#include "emulator/ports/descriptor.hpp"

namespace si2emu::ports {

/// A symbolic link to our PTY, for as long as it lives. It takes the place of a link that a killed
/// emulator has left behind, and of nothing else.
class PtyLink {
 public:
  /// Throws `InputError`.
  PtyLink(std::filesystem::path link, std::filesystem::path pty);
  PtyLink(const PtyLink&) = delete;
  PtyLink& operator=(const PtyLink&) = delete;
  ~PtyLink();

 private:
  std::filesystem::path link_;
  std::filesystem::path pty_;
  Descriptor claim_;
};

}  // namespace si2emu::ports
