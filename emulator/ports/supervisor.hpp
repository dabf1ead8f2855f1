#pragma once

#include <span>
#include <string>
#include <vector>

namespace si2emu::ports {

struct Command {
  std::vector<std::string> arguments;    ///< The program first. No shell sees them.
  std::vector<std::string> environment;  ///< `NAME=VALUE`, added to our own.
  std::string folder;                    ///< Its working folder. Empty for our own.
};

/// What the supervisor writes to its socket before it ends.
struct Ending {
  int start_error = 0;   ///< errno, if the program could not be started.
  int status = 0;        ///< As from waitpid().
  bool stopped = false;  ///< It was told to end.
};

// What the supervisor reads from its socket. The socket's end counts as the first.
inline constexpr char stop_request = 'S';  ///< SIGTERM, and SIGKILL a second later.
inline constexpr char kill_request = 'K';

/// Starts a process that runs the command, and ends it and all its descendants when it exits or
/// `socket` is closed. That holds even if the emulator is killed, or a descendant starts a session
/// of its own. The command's standard output goes to `output`, and its standard error to `errors`.
/// Gives the process's id, or throws `InputError`.
///
/// The process is this program once more, since a fork of one with threads can inherit a held lock.
int start_supervisor(const Command& command, int socket, int output, int errors);

/// To be called first in `main`. It does not return if the program was started as a supervisor.
void become_supervisor_if_asked(std::span<char*> arguments);

}  // namespace si2emu::ports
