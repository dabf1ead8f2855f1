#pragma once

#include "base/bytes.hpp"
#include "emulator/ports/descriptor.hpp"

namespace si2emu::ports {

/// A file that a client maps, and that is removed at the end. We do not map it ourselves, since
/// touching a mapping whose file has been truncated is a fatal signal.
class SharedFile {
 public:
  /// An empty path gives a temporary file. Throws `InputError`, also if the file exists.
  explicit SharedFile(std::string path);
  SharedFile(const SharedFile&) = delete;
  SharedFile& operator=(const SharedFile&) = delete;
  ~SharedFile();

  const std::string& path() const { return path_; }
  // Both give false unless all bytes were moved.
  bool read(std::size_t offset, std::span<Byte> bytes) const;
  bool write(std::size_t offset, ByteView bytes) const;

 private:
  std::string path_;
  Descriptor file_;
};

}  // namespace si2emu::ports
