#include "emulator/scenario/yaml_writer.hpp"

#include <algorithm>

#include <yaml-cpp/emitter.h>
#include <yaml-cpp/null.h>

namespace si2emu::scenario {
namespace {

// Whether some reader of YAML 1.1 or 1.2 takes it for a flag, a number or a date.
bool may_be_no_text(const std::string& text) {
  constexpr std::string_view words[] = {"true", "false", "yes",  "no",   "on",    "off",
                                        "y",    "n",     "null", ".inf", "-.inf", ".nan"};
  const std::string lower = to_lower(text);
  if (std::ranges::count(words, lower) != 0) return true;
  return lower.find_first_of("0123456789.-") == 0 &&
         lower.find_first_not_of("0123456789abcdefxo_.-") == std::string::npos;
}

// Whether all readers take it for the same number or flag as we do. `010` is 8 to some.
bool is_unmistakable(std::string_view text) {
  if (text == "true" || text == "false" || text == "0") return true;
  if (text.starts_with("0x")) return parse_unsigned(text.substr(2), 16).has_value();
  if (text.starts_with('-')) text.remove_prefix(1);
  return !text.starts_with('0') && parse_unsigned(text).has_value();
}

bool needs_quotes(const Node& node) {
  if (may_be_no_text(node.text)) return node.is_text || !is_unmistakable(node.text);
  return !std::ranges::all_of(node.text, [](char c) {
    return is_letter(c) || is_digit(c) || c == ' ' || c == '.' || c == '-' || c == '_';
  });
}

void emit_scalar(YAML::Emitter& out, const Node& node) {
  // The emitter would write DEL as it is, which YAML does not allow.
  if (node.text.find('\x7F') != std::string::npos) out << YAML::EscapeNonAscii;
  if (needs_quotes(node)) out << YAML::DoubleQuoted;
  out << node.text;
}

void emit(YAML::Emitter& out, const Node& node, int block_levels) {
  if (node.is_scalar()) return emit_scalar(out, node);
  if (node.is_null()) {
    out << YAML::Null;
    return;
  }
  out << (block_levels > 0 && !node.items.empty() ? YAML::Block : YAML::Flow);
  out << (node.is_map() ? YAML::BeginMap : YAML::BeginSeq);
  for (std::size_t i = 0; i < node.items.size(); ++i) {
    if (node.is_map()) emit(out, node.keys[i], 0);
    // The steps in a list are as deep as the list.
    emit(out, node.items[i],
         node.is_list() && node.items[i].is_map() ? block_levels : block_levels - 1);
  }
  out << (node.is_map() ? YAML::EndMap : YAML::EndSeq);
}

}  // namespace

std::string write_yaml(const Node& map) {
  YAML::Emitter out;
  emit(out, map, 2);
  return std::string(out.c_str()) + "\n";
}

}  // namespace si2emu::scenario
