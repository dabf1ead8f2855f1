#include "emulator/inspect/api/json_node.hpp"

#include <boost/json/basic_parser_impl.hpp>
#include <boost/json/serialize.hpp>
#include <fmt/core.h>

#include "emulator/scenario/yaml.hpp"
#include "emulator/steps/step.hpp"

namespace si2emu::inspect {
namespace {

namespace json = boost::json;
using boost::system::error_code;

// The names are those that Boost.JSON calls.
struct Builder {
  static constexpr std::size_t max_object_size = -1;
  static constexpr std::size_t max_array_size = -1;
  static constexpr std::size_t max_key_size = -1;
  static constexpr std::size_t max_string_size = -1;

  std::vector<Node> open{Node::list()};
  std::string part;

  bool gather(json::string_view text) {
    part += text;
    return true;
  }
  Node finish(json::string_view text) { return Node::scalar(std::exchange(part, {}).append(text)); }
  bool add(Node node) {
    open.back().items.push_back(std::move(node));
    return true;
  }
  bool begin(Node node) {
    open.push_back(std::move(node));
    return true;
  }
  bool end() {
    Node done = std::move(open.back());
    open.pop_back();
    return add(std::move(done));
  }

  bool on_key(json::string_view text, std::size_t, error_code&) {
    open.back().keys.push_back(finish(text));
    return true;
  }
  bool on_array_begin(error_code&) { return begin(Node::list()); }
  bool on_object_begin(error_code&) { return begin(Node::map()); }
  bool on_array_end(std::size_t, error_code&) { return end(); }
  bool on_object_end(std::size_t, error_code&) { return end(); }
  bool on_key_part(json::string_view text, std::size_t, error_code&) { return gather(text); }
  bool on_string_part(json::string_view text, std::size_t, error_code&) { return gather(text); }
  bool on_number_part(json::string_view text, error_code&) { return gather(text); }
  bool on_string(json::string_view text, std::size_t, error_code&) {
    return add(Node::quoted(finish(text).text));
  }
  bool on_int64(std::int64_t, json::string_view text, error_code&) { return add(finish(text)); }
  bool on_uint64(std::uint64_t, json::string_view text, error_code&) { return add(finish(text)); }
  bool on_double(double, json::string_view text, error_code&) { return add(finish(text)); }
  bool on_bool(bool value, error_code&) { return add(Node::scalar(value ? "true" : "false")); }
  bool on_null(error_code&) { return add({}); }
  bool on_document_begin(error_code&) { return true; }
  bool on_document_end(error_code&) { return true; }
  bool on_comment_part(json::string_view, error_code&) { return true; }
  bool on_comment(json::string_view, error_code&) { return true; }
};

std::string to_json(const Node& node) {
  if (node.is_null()) return "null";
  if (node.is_scalar()) return json::serialize(json::string_view(node.text));
  std::vector<std::string> parts;
  parts.reserve(node.items.size());
  for (std::size_t i = 0; i < node.items.size(); ++i) {
    parts.push_back((node.is_map() ? to_json(node.keys[i]) + ": " : "") + to_json(node.items[i]));
  }
  return node.is_map() ? "{" + join(parts, ", ") + "}" : "[" + join(parts, ", ") + "]";
}

std::string respell(std::string_view yaml) {
  return to_json(scenario::parse_yaml(make_source("hint", yaml)));
}

}  // namespace

std::string hint_for_json(const std::string& hint) {
  if (hint == steps::how_to_list_steps) return "make each step an object of its own, in an array";
  std::string result;
  for (std::string_view rest = hint; !rest.empty();) {
    // A value in brackets, or 'key: value' in single quotes.
    const std::size_t bracketed = scenario::flow_length(rest);
    const std::string_view quoted =
        rest.starts_with('\'') && (result.empty() || result.back() == ' ')
            ? rest.substr(1, rest.find('\'', 1) - 1)
            : "";
    try {
      if (bracketed > 0) {
        result += respell(rest.substr(0, bracketed));
        rest.remove_prefix(bracketed);
        continue;
      }
      if (quoted.find(": ") != std::string_view::npos) {
        const std::string object = respell("{" + std::string(quoted) + "}");
        result += object.substr(1, object.size() - 2);
        rest.remove_prefix(std::min(rest.size(), quoted.size() + 2));
        continue;
      }
    } catch (const InputError&) {
      return hint;  // It only looked like YAML.
    }
    result += rest.front();
    rest.remove_prefix(1);
  }
  return result;
}

Node parse_json(std::string_view text) {
  json::parse_options options;
  options.max_depth = Node::max_depth;
  json::basic_parser<Builder> parser(options);
  error_code error;
  const std::size_t used = parser.write_some(false, text.data(), text.size(), error);
  if (error == json::error::too_deep) {
    throw InputError(
        fmt::format("the JSON is nested deeper than the limit of {}", Node::max_depth));
  }
  if (error || used < text.size()) {
    throw InputError(fmt::format("this is not valid JSON at byte {}: {}", used,
                                 error ? error.message() : "more follows"));
  }
  return std::move(parser.handler().open.front().items.front());
}

}  // namespace si2emu::inspect
