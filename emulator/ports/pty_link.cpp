#include "emulator/ports/pty_link.hpp"

#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <fmt/core.h>

namespace si2emu::ports {
namespace {

namespace fs = std::filesystem;

// An abstract socket name is a lock that leaves no file behind, however its holder ends.
Descriptor claim(const fs::path& link) {
  struct stat folder{};
  stat(fs::absolute(link).parent_path().c_str(), &folder);
  const std::string name = fmt::format("si2emu-link-{}-{}-{}", folder.st_dev, folder.st_ino,
                                       fs::hash_value(link.filename()));
  sockaddr_un address{.sun_family = AF_UNIX};
  name.copy(&address.sun_path[1], sizeof address.sun_path - 1);
  Descriptor holder(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
  if (bind(holder.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0 &&
      errno == EADDRINUSE) {
    throw InputError("the link " + link.string() + " is in use by another si2emu",
                     "end that one, or choose another name");
  }
  return holder;
}

// Its PTY has gone. The number may since have been given to a newer one, even to ours.
bool is_left_behind(const fs::path& link, const fs::path& our_pty) {
  std::error_code ignored;
  const fs::path target = fs::read_symlink(link, ignored);
  if (target.parent_path() != our_pty.parent_path()) return false;
  struct stat of_link{};
  struct stat of_target{};
  if (target == our_pty || stat(target.c_str(), &of_target) != 0) return true;
  return lstat(link.c_str(), &of_link) == 0 &&
         std::pair(of_link.st_mtim.tv_sec, of_link.st_mtim.tv_nsec) <
             std::pair(of_target.st_ctim.tv_sec, of_target.st_ctim.tv_nsec);
}

}  // namespace

PtyLink::PtyLink(fs::path link, fs::path pty)
    : link_(std::move(link)), pty_(std::move(pty)), claim_(claim(link_)) {
  std::error_code error;
  if (is_left_behind(link_, pty_)) fs::remove(link_, error);
  fs::create_symlink(pty_, link_, error);
  if (!error) return;
  throw InputError("cannot create the link " + link_.string() + ": " + error.message(),
                   error == std::errc::file_exists ? "remove it, or choose another name" : "");
}

PtyLink::~PtyLink() {
  std::error_code ignored;
  if (fs::read_symlink(link_, ignored) == pty_) fs::remove(link_, ignored);
}

}  // namespace si2emu::ports
