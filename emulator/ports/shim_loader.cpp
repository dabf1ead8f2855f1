#include "emulator/ports/shim_loader.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "base/source.hpp"

namespace si2emu::ports {
namespace {

std::string appended_to(const char* variable, const std::string& value) {
  const char* old = std::getenv(variable);
  const bool has_old = old != nullptr && *old != 0;
  return std::string(variable) + "=" + (has_old ? std::string(old) + ":" : "") + value;
}

}  // namespace

std::vector<std::string> environment_for_shim() {
  namespace fs = std::filesystem;
  // The build tree and an installation have it in the same place, seen from the program.
  const std::string folder =
      fs::read_symlink("/proc/self/exe").parent_path().parent_path() / "lib/si2emu";
  const std::string name = "libsi2emu-shim.so";
  const std::string shim = folder + "/" + name;
  if (!fs::exists(shim)) throw InputError("the shim " + shim + " is missing");
  if (shim.find_first_of(" :") != std::string::npos) {
    throw InputError("Linux cannot preload " + shim +
                     ", because of the space or colon in its path");
  }
  if (!fs::exists(folder + "/i386/" + name)) return {appended_to("LD_PRELOAD", shim)};
  // Given a bare name, the loader takes the first library that fits the program.
  return {appended_to("LD_PRELOAD", name),
          appended_to("LD_LIBRARY_PATH", folder + ":" + folder + "/i386")};
}

bool asks_for_shim(std::string_view output) {
  constexpr std::string_view complaints[] = {"ioctl", "ENOTTY", "EINVAL", "Invalid argument",
                                             "Incorrect serial port"};
  return std::ranges::any_of(complaints, [&](std::string_view complaint) {
    return output.find(complaint) != std::string_view::npos;
  });
}

}  // namespace si2emu::ports
