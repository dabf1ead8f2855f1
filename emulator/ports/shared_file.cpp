#include "emulator/ports/shared_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <cstdlib>

namespace si2emu::ports {

SharedFile::SharedFile(std::string path) : path_(std::move(path)) {
  if (path_.empty()) {
    const char* folder = std::getenv("TMPDIR");
    path_ = std::string(folder != nullptr && *folder != '\0' ? folder : "/tmp") +
            "/si2emu-memory-XXXXXX";
    file_ = Descriptor(checked(mkostemp(path_.data(), O_CLOEXEC), "create " + path_));
    return;
  }
  const int file = open(path_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file < 0 && errno == EEXIST) {
    throw InputError(in_quotes(path_) + " exists already",
                     "name another file; or remove it, if an earlier run has left it behind");
  }
  file_ = Descriptor(checked(file, "create " + in_quotes(path_)));
}

// By now the name may belong to another file.
SharedFile::~SharedFile() {
  struct stat ours{};
  struct stat named{};
  if (fstat(file_.get(), &ours) == 0 && lstat(path_.c_str(), &named) == 0 &&
      ours.st_dev == named.st_dev && ours.st_ino == named.st_ino)
    unlink(path_.c_str());
}

bool SharedFile::read(std::size_t offset, std::span<Byte> bytes) const {
  return pread(file_.get(), bytes.data(), bytes.size(), static_cast<off_t>(offset)) ==
         std::ssize(bytes);
}

bool SharedFile::write(std::size_t offset, ByteView bytes) const {
  return pwrite(file_.get(), bytes.data(), bytes.size(), static_cast<off_t>(offset)) ==
         std::ssize(bytes);
}

}  // namespace si2emu::ports
