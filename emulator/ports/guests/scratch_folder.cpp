#include "emulator/ports/guests/scratch_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <cstdlib>
#include <ctime>
#include <fstream>

namespace si2emu::guests {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view scratch_prefix = "si2emu-scratch-";
// A younger one may be just about to be locked.
constexpr std::time_t seconds_until_abandoned = 10;

fs::path usual_parent() {
  const char* named = std::getenv("TMPDIR");
  return named != nullptr && *named != 0 ? named : "/tmp";
}

void remove_abandoned(const fs::path& parent) {
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(parent, ignored)) {
    if (!entry.path().filename().string().starts_with(scratch_prefix)) continue;
    const ports::Descriptor folder(
        open(entry.path().c_str(), O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC));
    struct stat status{};
    if (fstat(folder.get(), &status) == 0 && status.st_uid == geteuid() &&
        std::time(nullptr) - status.st_mtime > seconds_until_abandoned &&
        flock(folder.get(), LOCK_EX | LOCK_NB) == 0) {
      fs::remove_all(entry.path(), ignored);
    }
  }
}

}  // namespace

ScratchFolder::ScratchFolder() : ScratchFolder(usual_parent()) {}

ScratchFolder::ScratchFolder(const fs::path& parent) {
  remove_abandoned(parent);
  std::string name = fs::absolute(parent) / (std::string(scratch_prefix) + "XXXXXX");
  const std::string attempt = "make a folder in " + parent.string();
  ports::checked(mkdtemp(name.data()) == nullptr ? -1 : 0, attempt);
  path_ = name;
  lock_ = ports::Descriptor(ports::checked(open(name.c_str(), O_DIRECTORY), attempt));
  flock(lock_.get(), LOCK_EX);
}

ScratchFolder::~ScratchFolder() {
  // A program may have made a folder read-only.
  std::error_code ignored;
  for (fs::recursive_directory_iterator entry(path_, ignored), end; entry != end;
       entry.increment(ignored)) {
    if (!entry->is_symlink(ignored) && entry->is_directory(ignored))
      fs::permissions(*entry, fs::perms::owner_all, ignored);
  }
  fs::remove_all(path_, ignored);
}

void write_file(const fs::path& path, std::string_view text, bool appends) {
  std::ofstream file(path, appends ? std::ios::app : std::ios::trunc);
  file << text << std::flush;
  ports::checked(file ? 0 : -1, "write " + path.string());
}

}  // namespace si2emu::guests
