#pragma once

#include <filesystem>

#include "emulator/steps/programs.hpp"

namespace si2emu::scenario {

/// The operating system that APP is written for.
enum class AppSystem { native, wine, dosbox };

/// What APP is, and what it needs around it. Its texts may have `{port}`, `{si1}` and `{tmp}`.
struct AppSetup {
  steps::CommandLine command;
  std::filesystem::path command_folder;  ///< Where the paths in its words begin.
  std::vector<Node> files;
  std::optional<Node> folder;            ///< Its working folder, if the scenario names one.
  std::filesystem::path usual_folder;    ///< Else this.
  std::vector<std::string> environment;  ///< `NAME=VALUE`
  AppSystem system = AppSystem::native;

  static Shape shape();
  /// From a scenario's key `app`, which may be null, and from `-- APP`, which may be empty. Throws
  /// `InputError`.
  static AppSetup parse(const Node* node, const std::vector<std::string>& typed);
  /// Whether that word is a path from `command_folder` if no such file is in the working folder:
  /// the program, an interpreter's script, or any word that was typed in another folder.
  bool may_name_program(std::size_t index) const;
  /// Whether its words, its environment or its files have this text.
  bool mentions(std::string_view text) const;
};

/// The whole path of the folder of the file in which that stands.
std::filesystem::path folder_of(const Span& span);
/// What an entry of `files` is called in `{tmp}`.
std::filesystem::path name_of_copy(const std::filesystem::path& file);

/// Each word of each command of a scenario, as the file that it may name.
std::vector<std::string> paths_in_commands(Node scenario);
/// Rewrites all commands of a scenario for a copy that is to be saved in `folder`. A `typed` one
/// becomes its `app`.
void move_commands(Node& scenario, const std::vector<std::string>& typed, AppSystem system,
                   const std::filesystem::path& folder);

}  // namespace si2emu::scenario
