#include "emulator/cli/output_guard.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include <fmt/core.h>

#include "emulator/cli/output_file.hpp"

namespace si2emu::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view users_endings[] = {".yaml", ".yml", ".awl", ".s5d", ".seq", ".db1"};

// Also through a link whose target is yet to be made.
fs::path resolve(fs::path path) {
  constexpr int max_links = 40;
  std::error_code ignored;
  for (int i = 0; i < max_links && fs::is_symlink(path, ignored); ++i) {
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
}

bool is_same_file(const std::string& one, const std::string& other) {
  std::error_code ignored;
  return fs::exists(one, ignored) ? fs::equivalent(one, other, ignored)
                                  : resolve(one) == resolve(other);
}

bool has_users_ending(const fs::path& path) {
  return std::ranges::count(users_endings, to_lower(path.extension().string())) != 0;
}

[[noreturn]] void refuse(const OutputPath& output, std::string_view what) {
  throw InputError(fmt::format("{} would replace {}, {}", output.option, output.path, what),
                   fmt::format("give {} a file name of its own", output.option));
}

void guard_existing(const OutputPath& output, const std::vector<std::string>& inputs) {
  if (has_users_ending(output.path) || has_users_ending(resolve(output.path))) {
    refuse(output, "which looks like a scenario or a part of a PLC's program");
  }
  for (const std::string& input : inputs) {
    if (is_same_file(output.path, input == "-" ? "/dev/stdin" : input))
      refuse(output, "which is an input of this command");
  }
  if (is_same_file(output.path, "/dev/stdout") || is_same_file(output.path, "/dev/stderr")) {
    refuse(output, "to which this command's own output goes");
  }
}

}  // namespace

void guard_outputs(const std::vector<OutputPath>& outputs,
                   const std::function<std::vector<std::string>()>& find_inputs) {
  std::optional<std::vector<std::string>> inputs;
  std::vector<OutputPath> earlier;
  for (const OutputPath& output : outputs) {
    std::error_code ignored;
    // Pipes and devices have no content to lose.
    if (output.path.empty() || standard_stream_named(output.path) >= 0 ||
        fs::is_other(output.path, ignored))
      continue;
    for (const OutputPath& other : earlier) {
      if (is_same_file(output.path, other.path))
        refuse(output, "which is the file of " + other.option);
    }
    earlier.push_back(output);
    if (!fs::exists(resolve(output.path), ignored)) continue;
    if (!inputs) inputs = find_inputs();
    guard_existing({output.option,
                    fs::exists(output.path, ignored) ? output.path : resolve(output.path).string()},
                   *inputs);
  }
}

std::vector<std::string> files_named_by_command(const std::vector<std::string>& command) {
  std::vector<std::string> files = command;
  for (const std::string& argument : command)
    files.push_back(argument.substr(argument.find('=') + 1));
  const char* path = std::getenv("PATH");
  if (command.empty() || path == nullptr) return files;
  for (const std::string_view folder : split(path, ':'))
    files.push_back(fs::path(folder) / command.front());
  return files;
}

}  // namespace si2emu::cli
