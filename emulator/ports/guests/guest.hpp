#pragma once

#include <filesystem>
#include <span>

#include "base/time.hpp"
#include "emulator/ports/guests/process.hpp"
#include "emulator/ports/guests/scratch_folder.hpp"
#include "emulator/ports/supervisor.hpp"

/// Programs for other operating systems as APP.
///
/// In APP's place, this program is started once more, as a launcher. It prepares the other system,
/// runs the user's program there, and ends with that program's status.
namespace si2emu::guests {

/// What a launcher has to work with.
struct Launch {
  Arguments program;
  std::vector<std::string> com_ports;   ///< The addresses for COM1 and COM2. Each may be empty.
  std::filesystem::path shared_folder;  ///< For all launches of a run.
  std::filesystem::path own_folder;
  std::filesystem::path tmp;
  std::filesystem::path folder;  ///< The program's working folder, if the user has named one.
  Arguments environment;         ///< `NAME=VALUE`, of the user's.
};

/// An operating system that APP may be written for.
struct System {
  std::string_view name;  ///< Of its option.
  bool needs_shim;
  /// From the opening of the port until the program may be ready. Unset if that is as usual.
  std::optional<Duration> time_to_settle;
  bool opens_port_itself = false;  ///< Whether or not the program uses it.
  /// What its programs call `{tmp}`.
  std::string (*name_of_tmp)(const std::filesystem::path& tmp);
  /// Throws `InputError` if the program cannot be run, or something must be installed first.
  void (*check)(const Arguments& program);
  /// Gives the exit status. Throws `InputError`.
  int (*launch)(const Launch& launch);
};

const System& wine();
const System& dosbox();

/// Makes the commands that launch programs. What launches share lives as long as this does.
class Launcher {
 public:
  /// Takes the command as the other system is to see it. Throws `InputError`.
  ports::Command command_for(const System& system, ports::Command program,
                             const std::filesystem::path& tmp, bool names_folder);
  /// How many can run at a time without slowing each other down.
  static std::size_t max_jobs();

 private:
  std::optional<ScratchFolder> folder_;
};

/// To be called first in `main`. It does not return if the program was started as a launcher.
void become_launcher_if_asked(std::span<char*> arguments);

}  // namespace si2emu::guests
