// Runs a Windows program under Wine.
//
// All programs in a Wine prefix share its COM ports, so each launch gets a prefix of its own.
// Making one takes many seconds, so the first launch makes a template, and each links to its files.
//
// At each start Wine links every COM and LPT name that the registry leaves free to a real port of
// this machine. It cannot replace a folder, so we put a folder in the place of each.

#include <fcntl.h>
#include <sys/file.h>
#include <sys/personality.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>

#include <fmt/core.h>

#include "emulator/ports/guests/guest.hpp"

namespace si2emu::guests {
namespace {

namespace fs = std::filesystem;

constexpr int most_ports = 256;

void check_for_wine(const Arguments& program) {
  if (!is_installed("wine") || !is_installed("wineserver")) {
    throw InputError("--wine needs Wine, which is not installed",
                     "on Debian: apt install wine wine64, and wine32:i386 for a 32-bit program");
  }
  // Wine would start a Linux program, not wait for it, and report success.
  std::string magic(2, ' ');
  std::ifstream(program.front()).read(magic.data(), std::ssize(magic));
  if (magic != "MZ") throw InputError(in_quotes(program.front()) + " is not a Windows program");
}

std::string path_under_wine(const fs::path& path) { return "Z:" + replace_all(path, "/", "\\"); }

void use_prefix(const fs::path& prefix) { setenv("WINEPREFIX", prefix.c_str(), 1); }

void make_drives_and_block_ports(const fs::path& prefix) {
  const fs::path devices = prefix / "dosdevices";
  fs::create_directories(devices);
  fs::create_directory(prefix / "drive_c");
  fs::create_directory_symlink("../drive_c", devices / "c:");
  fs::create_directory_symlink("/", devices / "z:");
  for (int number = 1; number <= most_ports; ++number) {
    for (const char* kind : {"com", "lpt"})
      fs::create_directory(devices / fmt::format("{}{}", kind, number));
  }
}

fs::path template_prefix(const Launch& launch) {
  fs::path prefix = launch.shared_folder / "template";
  const fs::path ready = launch.shared_folder / "ready";
  const ports::Descriptor lock(ports::checked(
      open((launch.shared_folder / "lock").c_str(), O_CREAT | O_RDWR | O_CLOEXEC, 0600),
      "lock the Wine prefix"));
  flock(lock.get(), LOCK_EX);
  if (fs::exists(ready)) return prefix;
  fs::remove_all(prefix);
  make_drives_and_block_ports(prefix);
  use_prefix(prefix);
  const std::string log = launch.own_folder / "log";
  // Wine would show a window of progress, and offer to download .NET and a browser.
  run_successfully(
      {"env", "-u", "DISPLAY", "-u", "WAYLAND_DISPLAY",
       "WINEDLLOVERRIDES=mscoree,mshtml=;winemenubuilder.exe=", "wine", "wineboot", "--init"},
      log);
  run_program({"wineserver", "--kill"}, log);  // Only then does it write the registry.
  run_successfully({"wineserver", "--wait"}, log);
  write_file(ready, "");
  return prefix;
}

// The large files are Wine's own libraries, which no program changes.
void clone_prefix(const fs::path& from, const fs::path& to) {
  constexpr std::uintmax_t largest_copy = 8192;
  fs::create_directory(to);
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(from)) {
    const fs::path relative = entry.path().lexically_relative(from);
    if (relative == "wineserver") continue;  // It names the template's server.
    if (entry.is_symlink()) {
      fs::copy_symlink(entry, to / relative);
    } else if (entry.is_directory()) {
      fs::create_directory(to / relative);
    } else if (relative.has_parent_path() && entry.file_size() > largest_copy) {
      fs::create_hard_link(entry, to / relative);
    } else {
      fs::copy_file(entry, to / relative);
    }
  }
}

fs::path com_link(const fs::path& prefix, std::size_t index) {
  return prefix / fmt::format("dosdevices/com{}", index + 1);
}

// Wine reads the key only when it starts.
void connect_ports(const fs::path& prefix, const std::vector<std::string>& addresses) {
  std::string key = "\n[Software\\\\Wine\\\\Ports]\n";
  for (std::size_t index = 0; index < addresses.size(); ++index) {
    if (addresses[index].empty()) continue;
    key += fmt::format("\"COM{}\"=\"{}\"\n", index + 1, addresses[index]);
    fs::remove(com_link(prefix, index));
  }
  write_file(prefix / "system.reg", key, true);
}

void require_only_our_ports(const fs::path& prefix, const std::vector<std::string>& addresses) {
  for (const fs::directory_entry& entry : fs::directory_iterator(prefix / "dosdevices")) {
    const std::string name = entry.path().filename();
    if (!entry.is_symlink() || name.find(':') != std::string::npos) continue;
    const std::string target = fs::read_symlink(entry);
    if (std::ranges::count(addresses, target) == 0)
      throw InputError(
          fmt::format("Wine has joined {} to {}, so APP was not started", name, target));
  }
  for (std::size_t index = 0; index < addresses.size(); ++index) {
    std::error_code ignored;
    if (fs::read_symlink(com_link(prefix, index), ignored) != addresses[index])
      throw InputError(fmt::format("Wine has not joined COM{} to the emulator", index + 1));
  }
}

// Wine needs the address 7FFE0000H. Where it has no preloader to reserve that, as on Debian 12, a
// heap at a random place lies there in one of some thousand processes, which then dies at its
// start. A container may refuse this call, and that leaves only the small risk.
void keep_heap_in_place() {
  constexpr unsigned long query = 0xFFFFFFFF;
  personality(static_cast<unsigned long>(personality(query)) | ADDR_NO_RANDOMIZE);
}

// Any program makes Wine start its drivers. This one is not APP, so it may have a second try.
void start_drivers(const std::string& log) {
  const Arguments command{"wine", "hostname.exe"};
  if (run_program(command, log) != 0) run_successfully(command, log);
}

int launch_under_wine(const Launch& launch) {
  keep_heap_in_place();
  setenv("TMPDIR", launch.own_folder.c_str(), 1);         // The server's socket goes there.
  setenv("WINEDEBUG", "-all,err+module,err+virtual", 0);  // These tell why a program cannot start.
  unsetenv("WINEARCH");
  const fs::path prefix = launch.own_folder / "prefix";
  clone_prefix(template_prefix(launch), prefix);
  connect_ports(prefix, launch.com_ports);
  if (!has_desktop()) {
    write_file(prefix / "user.reg", "\n[Software\\\\Wine\\\\Drivers]\n\"Graphics\"=\"null\"\n",
               true);
  }
  // The debugger would keep a crashed program waiting, and the other writes to the user's menus.
  const char* overrides = std::getenv("WINEDLLOVERRIDES");
  setenv("WINEDLLOVERRIDES",
         fmt::format("winedbg.exe,winemenubuilder.exe=;{}", overrides != nullptr ? overrides : "")
             .c_str(),
         1);

  use_prefix(prefix);
  const std::string log = launch.own_folder / "log";
  run_successfully({"wineserver", "--persistent"}, log);
  start_drivers(log);
  require_only_our_ports(prefix, launch.com_ports);
  // The user's variables must not lead to another prefix, whose ports have not been checked.
  Arguments command{"env"};
  command.insert(command.end(), launch.environment.begin(), launch.environment.end());
  command.insert(command.end(),
                 {"WINEPREFIX=" + prefix.string(), "TMPDIR=" + launch.own_folder.string(), "wine",
                  fs::absolute(launch.program.front())});
  command.insert(command.end(), launch.program.begin() + 1, launch.program.end());
  become_program(command);
}

}  // namespace

const System& wine() {
  static const System system{.name = "wine",
                             .needs_shim = true,
                             .name_of_tmp = path_under_wine,
                             .check = check_for_wine,
                             .launch = launch_under_wine};
  return system;
}

}  // namespace si2emu::guests
