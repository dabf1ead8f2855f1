#pragma once

#include <map>

#include "emulator/ports/guests/guest.hpp"
#include "emulator/scenario/scenario.hpp"

namespace si2emu::live {

/// Null for a program of this system.
const guests::System* guest_system(const scenario::AppSetup& app);

/// What one run gives its programs: `{tmp}` with its files, and the values of the placeholders.
class Workplace {
 public:
  /// `scenario` must have an APP, and outlive it. All functions throw `InputError`.
  explicit Workplace(const scenario::Scenario& scenario) : scenario_(scenario) {}

  /// The folder stays for as long as anybody has this.
  std::shared_ptr<const std::filesystem::path> tmp() const { return {folder_, &folder_->path()}; }
  void move_to_empty_folder() { folder_ = std::make_shared<guests::ScratchFolder>(); }
  void add_port(const std::string& line_key, const std::string& address);
  /// Due once all ports are added.
  void copy_files() const;

  ports::Command command_for_app(guests::Launcher& launcher) const;
  /// For another program, which always is one of this system.
  ports::Command command_for(const steps::CommandLine& command) const;
  std::filesystem::path path_of(const Node& name) const;

  /// `NAME=VALUE`, for all programs.
  std::vector<std::string> environment;

 private:
  using Values = std::map<std::string, std::string>;

  Values values_for(const guests::System* system) const;
  std::vector<std::string> fill_in(const steps::CommandLine& command,
                                   const guests::System* system) const;

  const scenario::Scenario& scenario_;
  std::shared_ptr<guests::ScratchFolder> folder_ = std::make_shared<guests::ScratchFolder>();
  Values addresses_;  // By their placeholders.
};

}  // namespace si2emu::live
