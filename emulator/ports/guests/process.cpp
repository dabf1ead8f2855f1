#include "emulator/ports/guests/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>

#include "emulator/ports/descriptor.hpp"

namespace si2emu::guests {
namespace {

std::vector<char*> pointers_to(Arguments& command) {
  std::vector<char*> pointers(command.size() + 1);
  std::ranges::transform(command, pointers.begin(), [](std::string& text) { return text.data(); });
  return pointers;
}

std::string_view value_of(const char* variable) {
  const char* value = std::getenv(variable);
  return value != nullptr ? value : "";
}

}  // namespace

int run_program(Arguments command, const std::string& output_file) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output_file.c_str(),
                                   O_WRONLY | O_CREAT | O_TRUNC, 0600);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  pid_t pid = 0;
  const int error = posix_spawnp(&pid, command.front().c_str(), &actions, nullptr,
                                 pointers_to(command).data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw InputError("cannot start " + command.front() + ": " + std::strerror(error));
  int status = 0;
  while (waitpid(pid, &status, 0) < 0) {
    if (errno != EINTR) ports::checked(-1, "wait for " + command.front());
  }
  return status;
}

void run_successfully(const Arguments& command, const std::string& output_file) {
  if (run_program(command, output_file) == 0) return;
  throw InputError("'" + join(command, " ") + "' has failed",
                   escape_controls(trim(read_file(output_file))));
}

void become_program(Arguments command) {
  execvp(command.front().c_str(), pointers_to(command).data());
  throw InputError("cannot start " + command.front() + ": " + std::strerror(errno));
}

bool is_installed(const std::string& program) {
  return std::ranges::any_of(split(value_of("PATH"), ':'), [&](std::string_view folder) {
    return access((std::string(folder) + "/" + program).c_str(), X_OK) == 0;
  });
}

bool has_desktop() { return !value_of("DISPLAY").empty() || !value_of("WAYLAND_DISPLAY").empty(); }

}  // namespace si2emu::guests
