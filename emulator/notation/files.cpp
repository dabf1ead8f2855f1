#include "emulator/notation/files.hpp"

#include <filesystem>

namespace si2emu {

namespace fs = std::filesystem;

std::string named_path(const Node& node) {
  const std::string& written = node.as_scalar("a file's name");
  const fs::path folder = node.span.source ? fs::path(node.span.source->name).parent_path() : "";
  std::error_code ignored;
  if (fs::exists(folder / written, ignored)) return folder / written;
  return folder / replace_all(written, "\\", "/");  // Written on Windows.
}

std::string read_named_file(const Node& node) {
  const std::string path = named_path(node);
  std::error_code ignored;
  // A pipe or a terminal would make a run wait for ever. On the command line that is the user's
  // choice.
  if (node.span.source && (path == "-" || fs::is_other(path, ignored))) {
    node.refuse(in_quotes(path) + " is not an ordinary file");
  }
  try {
    return read_file(path);
  } catch (const InputError& error) {
    node.refuse(error.diagnostics().front().message);
  }
}

SourcePtr load_named_source(const Node& node) {
  return make_source(named_path(node), read_named_file(node));
}

}  // namespace si2emu
