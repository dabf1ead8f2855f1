#include "emulator/ports/guests/guest.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <thread>

namespace si2emu::guests {
namespace {

// Behind it come the system's name, the shared folder and the program's command line.
constexpr std::string_view launcher_option = "--as-launcher";
constexpr int launch_failed = 125;

struct ComPort {
  const char* name;
  const char* placeholder;
  const char* variable;
};
constexpr ComPort com_ports[] = {{"COM1", "{port}", "SI2EMU_PORT"},
                                 {"COM2", "{si1}", "SI2EMU_SI1"}};

int launch_as_told(std::span<char*> arguments) {
  const System& system = arguments[0] == wine().name ? wine() : dosbox();
  const ScratchFolder folder(arguments[1]);
  Launch launch{{arguments.begin() + 2, arguments.end()}, {}, arguments[1], folder.path()};
  for (const ComPort& port : com_ports) {
    const char* address = std::getenv(port.variable);
    launch.com_ports.emplace_back(address != nullptr ? address : "");
  }
  return system.launch(launch);
}

}  // namespace

Guest::Guest(const System& system, Arguments program) {
  for (const ComPort& port : com_ports) {
    for (std::string& argument : program)
      argument = replace_all(argument, port.placeholder, port.name);
    unsetenv(port.variable);  // An address from outside might be that of a real cable.
  }
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(program.front(), ignored))
    throw InputError("there is no program " + in_quotes(program.front()));
  system.check(program);
  const char* temporary = std::getenv("TMPDIR");
  folder_.emplace(temporary != nullptr && *temporary != 0 ? temporary : "/tmp");
  command_ = {"/proc/self/exe", std::string(launcher_option), std::string(system.name),
              folder_->path()};
  command_.insert(command_.end(), program.begin(), program.end());
}

std::size_t Guest::max_jobs() { return 3 * std::max(1U, std::thread::hardware_concurrency()); }

void become_launcher_if_asked(std::span<char*> arguments) {
  if (arguments.size() < 5 || arguments[1] != launcher_option) return;
  int status = launch_failed;
  try {
    status = launch_as_told(arguments.subspan(2));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
  }
  std::exit(status);
}

}  // namespace si2emu::guests
