#include "emulator/scenario/variables.hpp"

#include <algorithm>
#include <map>

#include "emulator/scenario/yaml.hpp"

namespace si2emu::scenario {
namespace {

bool is_name_character(char c) { return is_letter(c) || is_digit(c) || c == '_'; }

struct Expander {
  std::map<std::string, std::string> values;
  std::size_t added = 0;

  void expand(Node& node) {
    for (Node& item : node.items) expand(item);
    if (node.text.find('$') == std::string::npos) return;
    std::string expanded;
    std::string_view rest = node.text;
    for (std::size_t dollar = 0; (dollar = rest.find('$')) != std::string_view::npos;) {
      expanded += rest.substr(0, dollar);
      rest.remove_prefix(dollar + 1);
      const std::size_t length = std::ranges::find_if_not(rest, is_name_character) - rest.begin();
      const auto found = values.find(to_lower(rest.substr(0, length)));
      if (found == values.end()) {
        expanded += '$';
        continue;
      }
      added += found->second.size();
      if (added > max_expanded_text)
        node.refuse("with its variables expanded, the file is past the limit of 16 MiB");
      expanded += found->second;
      rest.remove_prefix(length);
    }
    node.text = expanded.append(rest);
  }
};

}  // namespace

void expand_variables(Node& document) {
  const Node* variables = document.find("vars");
  if (variables == nullptr) return;
  variables->expect_map("variables");
  Expander expander;
  for (std::size_t i = 0; i < variables->keys.size(); ++i) {
    const Node& name = variables->keys[i];
    if (!is_letter(name.text[0]) || !std::ranges::all_of(name.text, is_name_character)) {
      name.refuse(in_quotes(name.text) + " is not a variable's name",
                  "begin with a letter, and go on with letters, digits and _");
    }
    expander.values[to_lower(name.text)] = variables->items[i].as_scalar("a single value");
  }
  document.erase("vars");
  expander.expand(document);
}

bool set_variable(Node& document, const std::string& name, std::string value) {
  Node* variables = document.find("vars");
  Node* variable = variables != nullptr ? variables->find(to_lower(name)) : nullptr;
  if (variable != nullptr) *variable = Node::scalar(std::move(value));
  return variable != nullptr;
}

}  // namespace si2emu::scenario
