#include "emulator/notation/files.hpp"

#include <filesystem>

namespace si2emu {

namespace fs = std::filesystem;

namespace {

// A record's field may have any name, so these keys are looked for only in their places.
template <typename Visit>
void for_each_file_name(Node& scenario, const Visit& visit) {
  const auto visit_key = [&](Node* holder, std::string_view key) {
    Node* names = holder != nullptr ? holder->find(key) : nullptr;
    if (names == nullptr) return;
    for (Node& name : names->is_list() ? std::span(names->items) : std::span(names, 1)) {
      if (name.is_scalar() && !name.text.starts_with("{tmp}")) visit(name);
    }
  };
  visit_key(&scenario, "records");
  visit_key(scenario.find("app"), "files");
  visit_key(scenario.find("outcome"), "file");
  std::vector<Node*> plcs{scenario.find("plc")};
  if (Node* several = scenario.find("plcs")) {
    for (Node& plc : several->items) plcs.push_back(&plc);
  }
  for (Node* plc : plcs) {
    visit_key(plc, "db1_file");
    visit_key(plc, "program");
  }
  for (std::vector<Node*> lists{scenario.find("steps")}; !lists.empty();) {
    Node* list = lists.back();
    lists.pop_back();
    for (Node& step : list != nullptr ? std::span(list->items) : std::span<Node>{}) {
      lists.push_back(step.find("steps"));
      for (Node& argument : step.items) visit_key(&argument, "file");
    }
  }
}

}  // namespace

std::string named_path(const Node& node) {
  const std::string& written = node.as_scalar("a file's name");
  const fs::path folder = node.span.source ? fs::path(node.span.source->name).parent_path() : "";
  std::error_code ignored;
  if (fs::exists(folder / written, ignored)) return folder / written;
  return folder / replace_all(written, "\\", "/");  // Written on Windows.
}

std::vector<std::string> files_named_in(Node scenario) {
  std::vector<std::string> files;
  for_each_file_name(scenario, [&](const Node& name) { files.push_back(named_path(name)); });
  return files;
}

void move_file_names(Node& scenario, const std::string& folder) {
  for_each_file_name(scenario, [&](Node& name) {
    name = Node::scalar(fs::proximate(fs::absolute(named_path(name)), fs::absolute(folder)));
  });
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
