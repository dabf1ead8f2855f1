#include "emulator/ports/process_tree.hpp"

#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <map>

#include "base/text.hpp"

namespace si2emu::ports {
namespace {

std::multimap<pid_t, pid_t> children_by_parent() {
  std::multimap<pid_t, pid_t> children;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator("/proc", ignored)) {
    const auto pid = parse_unsigned(entry.path().filename().string());
    std::string stat;
    if (!pid || !std::getline(std::ifstream(entry.path() / "stat"), stat, '\0')) continue;
    // Behind the name, which may hold anything, come the state and the parent.
    const auto fields = split_words(std::string_view(stat).substr(stat.rfind(')') + 1));
    const auto parent = parse_unsigned(fields.size() > 1 ? fields[1] : "");
    if (parent) children.emplace(static_cast<pid_t>(*parent), static_cast<pid_t>(*pid));
  }
  return children;
}

}  // namespace

void signal_descendants(int signal) {
  std::multimap<pid_t, pid_t> children = children_by_parent();
  for (std::vector<pid_t> parents{getpid()}; !parents.empty();) {
    const pid_t parent = parents.back();
    parents.pop_back();
    while (const auto child = children.extract(parent)) {
      kill(child.mapped(), signal);
      parents.push_back(child.mapped());
    }
  }
}

}  // namespace si2emu::ports
