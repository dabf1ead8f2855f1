#pragma once

#include <filesystem>
#include <string>
#include <vector>

/// How `si2emu console` finds this user's running emulators: each has a file with its URL.
namespace si2emu::inspect {

/// Lists this process for as long as it lives. If that cannot be done, the URL has to be typed.
class DirectoryEntry {
 public:
  explicit DirectoryEntry(const std::string& url);
  DirectoryEntry(const DirectoryEntry&) = delete;
  DirectoryEntry& operator=(const DirectoryEntry&) = delete;
  ~DirectoryEntry();

 private:
  std::filesystem::path file_;
};

std::vector<std::string> running_emulators();

}  // namespace si2emu::inspect
