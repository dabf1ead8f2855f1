#include "emulator/ports/guests/guest.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <thread>

namespace si2emu::guests {
namespace {

// Behind it come the system's name, the shared folder, `{tmp}`, the working folder, the
// environment,
// `--`, and the program's command line.
constexpr std::string_view launcher_option = "--as-launcher";
constexpr int launch_failed = 125;

constexpr const char* port_variables[] = {"SI2EMU_PORT", "SI2EMU_SI1"};

int launch_as_told(std::span<char*> arguments) {
  const System& system = arguments[0] == wine().name ? wine() : dosbox();
  const ScratchFolder folder(arguments[1]);
  const auto dashes = std::find(arguments.begin() + 4, arguments.end(), std::string_view("--"));
  if (arguments.end() - dashes < 2) return launch_failed;
  Launch launch{
      {dashes + 1, arguments.end()},  {}, arguments[1], folder.path(), arguments[2], arguments[3],
      {arguments.begin() + 4, dashes}};
  for (const char* variable : port_variables) {
    const char* address = std::getenv(variable);
    launch.com_ports.emplace_back(address != nullptr ? address : "");
  }
  return system.launch(launch);
}

}  // namespace

ports::Command Launcher::command_for(const System& system, ports::Command program,
                                     const std::filesystem::path& tmp, bool names_folder) {
  for (const char* variable : port_variables)
    unsetenv(variable);  // An address from outside might be that of a real cable.
  std::string& path = program.arguments.front();
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(std::filesystem::path(program.folder) / path, ignored))
    throw InputError("there is no program " + in_quotes(path));
  path = std::filesystem::path(program.folder) / path;
  system.check(program.arguments);
  if (!folder_) folder_.emplace();
  Arguments command{"/proc/self/exe",
                    std::string(launcher_option),
                    std::string(system.name),
                    folder_->path(),
                    tmp,
                    names_folder ? program.folder : ""};
  command.insert(command.end(), program.environment.begin(), program.environment.end());
  command.emplace_back("--");
  command.insert(command.end(), program.arguments.begin(), program.arguments.end());
  return {command, {}, program.folder};
}

std::size_t Launcher::max_jobs() { return 3 * std::max(1U, std::thread::hardware_concurrency()); }

void become_launcher_if_asked(std::span<char*> arguments) {
  if (arguments.size() < 8 || arguments[1] != launcher_option) return;
  int status = launch_failed;
  try {
    status = launch_as_told(arguments.subspan(2));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
  }
  std::exit(status);
}

}  // namespace si2emu::guests
