#include "emulator/scenario/files.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

namespace si2emu::scenario {
namespace {

namespace fs = std::filesystem;

// A link to a port that has gone is none, and neither is one named like a file.
bool may_be_lost_folder(const fs::directory_entry& entry) {
  const std::string extension = entry.path().extension();
  return entry.is_symlink() && !entry.exists() &&
         (extension.size() < 2 || is_digit(extension[1])) &&
         !fs::read_symlink(entry).string().starts_with("/dev/");
}

// Links are followed, but no folder is entered twice, so a link upwards does no harm.
void collect(const fs::path& folder, std::set<fs::path>& seen, std::vector<fs::path>& links,
             std::vector<std::string>& found) {
  if (!seen.insert(fs::canonical(folder)).second) return;
  const std::set<fs::directory_entry> entries{fs::directory_iterator(folder), {}};
  for (const fs::directory_entry& entry : entries) {
    // Editors' and other tools' own files and folders begin with a dot.
    if (entry.path().filename().string().starts_with('.')) continue;
    const std::string extension = to_lower(entry.path().extension().string());
    if (entry.is_directory() && entry.is_symlink()) {
      links.push_back(entry);
    } else if (entry.is_directory()) {
      collect(entry, seen, links, found);
    } else if ((extension == ".yaml" || extension == ".yml") && !entry.is_other()) {
      found.push_back(entry.path());
    } else if (may_be_lost_folder(entry)) {
      throw InputError(
          "the link " + entry.path().string() + " leads nowhere, so scenarios may be missing",
          "mend it, or remove it");
    }
  }
}

std::vector<std::string> list_folder(const std::string& folder) {
  std::vector<std::string> found;
  try {
    std::set<fs::path> seen;
    // Links come last, so that a folder that is also reached without one keeps its own name.
    std::vector<fs::path> roots{folder};
    for (std::size_t i = 0; i < roots.size(); ++i) collect(fs::path(roots[i]), seen, roots, found);
  } catch (const fs::filesystem_error& error) {
    throw InputError("cannot read all of " + folder + ": " + error.code().message());
  }
  if (found.empty()) throw InputError("there is no .yaml or .yml file in " + folder);
  std::ranges::sort(found);
  return found;
}

}  // namespace

std::vector<ScenarioFile> find_scenarios(const std::vector<std::string>& paths) {
  std::vector<ScenarioFile> files;
  for (const std::string& path : paths) {
    if (std::error_code ignored; !fs::is_directory(path, ignored)) {
      // A pipe can be read only once.
      const bool is_stream = path == "-" || fs::is_other(path, ignored);
      files.push_back({path, true, is_stream ? load_source(path) : nullptr});
      continue;
    }
    for (std::string& found : list_folder(path)) files.push_back({std::move(found), false});
  }
  return files;
}

}  // namespace si2emu::scenario
