#include "emulator/inspect/console/directory.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <fstream>

#include "base/text.hpp"

namespace si2emu::inspect {
namespace {

namespace fs = std::filesystem;

// Empty unless it is ours alone: in /tmp, anyone could have made it first.
fs::path folder() {
  const char* runtime = std::getenv("XDG_RUNTIME_DIR");
  const fs::path path =
      fs::path(runtime != nullptr ? runtime : "/tmp") / ("si2emu-" + std::to_string(getuid()));
  mkdir(path.c_str(), S_IRWXU);
  struct stat status{};
  const bool is_ours = lstat(path.c_str(), &status) == 0 && S_ISDIR(status.st_mode) &&
                       status.st_uid == getuid() && (status.st_mode & (S_IRWXG | S_IRWXO)) == 0;
  return is_ours ? path : fs::path();
}

}  // namespace

DirectoryEntry::DirectoryEntry(const std::string& url) : file_(folder()) {
  if (file_.empty()) return;
  file_ /= std::to_string(getpid());
  std::ofstream(file_) << url << '\n';
}

DirectoryEntry::~DirectoryEntry() {
  std::error_code ignored;
  fs::remove(file_, ignored);
}

std::vector<std::string> running_emulators() {
  std::vector<std::string> urls;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder(), ignored)) {
    const auto pid = parse_unsigned(entry.path().filename().string());
    std::string url;
    if (pid && kill(static_cast<pid_t>(*pid), 0) != 0) {
      fs::remove(entry, ignored);  // It was killed.
    } else if (std::getline(std::ifstream(entry.path()), url)) {
      urls.push_back(url);
    }
  }
  return urls;
}

}  // namespace si2emu::inspect
