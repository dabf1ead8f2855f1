#include "emulator/inspect/json_node.hpp"

#include <boost/json/basic_parser_impl.hpp>
#include <fmt/core.h>

namespace si2emu::inspect {
namespace {

namespace json = boost::json;
using bench::Node;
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

}  // namespace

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
