#include "emulator/cli/new_file.hpp"

#include <fcntl.h>

#include <filesystem>

#include "emulator/cli/terminal.hpp"
#include "emulator/ports/descriptor.hpp"

namespace si2emu::cli {

bool write_new_file(const std::string& path, std::string_view text) {
  std::error_code ignored;
  std::filesystem::create_directories(std::filesystem::path(path).parent_path(), ignored);
  const ports::Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (file.get() < 0 && errno == EEXIST) return false;
  const int error = file.get() < 0 ? errno : write_all(file.get(), text);
  if (error != 0) throw InputError("cannot write " + path + ": " + std::strerror(error));
  return true;
}

}  // namespace si2emu::cli
