#pragma once

#include <filesystem>
#include <span>

#include "base/time.hpp"
#include "emulator/notation/port_spec.hpp"
#include "emulator/ports/guests/process.hpp"
#include "emulator/ports/guests/scratch_folder.hpp"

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
};

/// An operating system that APP may be written for.
struct System {
  std::string_view name;  ///< Of its option.
  PortSpec port;          ///< The only kind that reaches it.
  bool needs_shim;
  /// From the opening of the port until the program may be ready. Unset if that is as usual.
  std::optional<Duration> time_to_settle;
  bool opens_port_itself = false;  ///< Whether or not the program uses it.
  /// Throws `InputError` if the program cannot be run, or something must be installed first.
  void (*check)(const Arguments& program);
  /// Gives the exit status. Throws `InputError`.
  int (*launch)(const Launch& launch);
};

const System& wine();
const System& dosbox();

/// A user's program, ready to be launched any number of times while this lives.
class Guest {
 public:
  /// Throws `InputError`.
  Guest(const System& system, Arguments program);

  /// What to start as APP.
  const Arguments& command() const { return command_; }
  /// How many can run at a time without slowing each other down.
  static std::size_t max_jobs();

 private:
  std::optional<ScratchFolder> folder_;
  Arguments command_;
};

/// To be called first in `main`. It does not return if the program was started as a launcher.
void become_launcher_if_asked(std::span<char*> arguments);

}  // namespace si2emu::guests
