#include "emulator/scenario/yaml.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/mark.h>
#include <yaml-cpp/parser.h>

namespace si2emu::scenario {
namespace {

// The text between the quotes, if the value at `offset` has any. Throws if they are not closed.
std::string_view quoted_text(const SourcePtr& source, std::size_t offset) {
  std::string_view rest = std::string_view(source->text).substr(offset);
  while (rest.starts_with('&') || rest.starts_with('!')) {  // An anchor, or a tag.
    rest = trim_front(rest.substr(std::min(rest.find_first_of(" \t\n"), rest.size())));
  }
  if (!rest.starts_with('"') && !rest.starts_with('\'')) return {};
  const char quote = rest.front();
  for (std::size_t i = 1; i < rest.size(); ++i) {
    if (rest.substr(i).starts_with(quote == '"' ? "\\" : "''")) {
      ++i;
    } else if (rest[i] == quote) {
      return rest.substr(1, i - 1);
    }
  }
  throw InputError(Span::of(source, rest.substr(0, 1)), "this quote is never closed",
                   fmt::format("add {} at the end of the text", quote));
}

// As a step or a key of a scenario does. The words of DB1 are in upper case.
bool begins_with_key(std::string_view line) {
  line.remove_prefix(std::min(line.find_first_not_of(" -{"), line.size()));
  const std::size_t end = line.find_first_not_of("abcdefghijklmnopqrstuvwxyz_.1");
  return end > 0 && end != std::string_view::npos &&
         (line.substr(end) == ":" || line.substr(end).starts_with(": "));
}

// yaml-cpp lets a quote run on to the end of the file, or to a stray quote many steps later.
void check_quotes(const SourcePtr& source, std::size_t offset) {
  const std::string_view text = quoted_text(source, offset);
  if (text.find('\n') == std::string_view::npos) return;
  const Span opening{source, Span::of(source, text).offset - 1, 1};
  const std::string_view before = std::string_view(source->text).substr(0, opening.offset);
  const std::size_t indentation = before.substr(before.rfind('\n') + 1).find_first_not_of(" -");
  for (const std::string_view line : split(text.substr(text.find('\n') + 1), '\n')) {
    const bool is_outside =
        line.find_first_not_of(' ') <= indentation || trim_front(line).starts_with('{');
    if (is_outside && begins_with_key(line)) {
      throw InputError(opening,
                       fmt::format("this quote is not closed before line {}, and so takes that in",
                                   Span::of(source, line).line()),
                       "close it at the end of the text");
    }
  }
}

// `<<: *other` brings in the entries of other mappings. The mapping's own win, and then the first.
void apply_merge_key(Node& map) {
  const auto is_merge = [](const Node& key) { return key.text == "<<" && !key.is_text; };
  if (std::ranges::none_of(map.keys, is_merge)) return;
  std::set<std::string> present;
  for (const Node& key : map.keys) present.insert(to_lower(key.text));
  Node merged{.kind = Node::Kind::map, .span = map.span};
  for (std::size_t i = 0; i < map.keys.size(); ++i) {
    if (!is_merge(map.keys[i])) {
      merged.keys.push_back(std::move(map.keys[i]));
      merged.items.push_back(std::move(map.items[i]));
      continue;
    }
    for (const Node& other : map.items[i].as_items()) {
      other.expect_map("what '<<' brings in");
      for (std::size_t j = 0; j < other.keys.size(); ++j) {
        if (!present.insert(to_lower(other.keys[j].text)).second) continue;
        merged.keys.push_back(other.keys[j]);
        merged.items.push_back(other.items[j]);
      }
    }
  }
  map = std::move(merged);
}

// yaml-cpp's own tree would hide repeated keys, and cannot limit what aliases expand to.
class TreeBuilder final : public YAML::EventHandler {
 public:
  explicit TreeBuilder(SourcePtr source) : source_(std::move(source)) {}

  Node take() { return std::move(root_); }
  Span span_at(const YAML::Mark& mark, std::size_t length = 1) const {
    const auto offset = static_cast<std::size_t>(std::max(mark.pos, 0));
    return {source_, std::min(offset, source_->text.find_last_not_of('\n') + 1), length};
  }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    // An empty value is marked where the next token is, which may be lines away from its key.
    const bool has_key =
        !open_.empty() && open_.back().node.keys.size() > open_.back().node.items.size();
    begin({.span = has_key ? open_.back().node.keys.back().span : span_at(mark)}, anchor);
    end();
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    const bool has_quotes = tag == "!";
    if (!has_quotes && tag.starts_with('!')) {
      throw InputError(span_at(mark), "YAML takes " + in_quotes(tag) + " for a tag",
                       "put it in quotes");
    }
    Node node = Node::scalar(value, span_at(mark, value.size() + (has_quotes ? 2 : 0)));
    node.is_text = has_quotes;
    if (tag != "?") check_quotes(source_, node.span.offset);
    begin(std::move(node), anchor);
    end();
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) throw InputError(span_at(mark), "this alias stands inside itself");
    account_for(found->second, open_.size(), span_at(mark));
    attach(found->second);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    begin({.kind = Node::Kind::list, .span = span_at(mark)}, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    begin({.kind = Node::Kind::map, .span = span_at(mark)}, anchor);
  }
  void OnSequenceEnd() override { end(); }
  void OnMapEnd() override { end(); }

 private:
  struct Open {
    Node node;
    YAML::anchor_t anchor;
  };

  void account_for(const Node& node, std::size_t depth, const Span& where) {
    if (depth >= Node::max_depth) {
      throw InputError(where,
                       fmt::format("this is nested deeper than the limit of {}", Node::max_depth));
    }
    text_size_ += node.text.size();
    if (++nodes_ > max_nodes || text_size_ > max_expanded_text) {
      throw InputError(where,
                       fmt::format("with its aliases expanded, the file is past the limit of "
                                   "{} values or {} MiB",
                                   max_nodes, max_expanded_text >> 20),
                       "use 'repeat' for what recurs");
    }
    for (const Node& key : node.keys) account_for(key, depth + 1, where);
    for (const Node& item : node.items) account_for(item, depth + 1, where);
  }

  void begin(Node node, YAML::anchor_t anchor) {
    account_for(node, open_.size(), node.span);
    open_.push_back({std::move(node), anchor});
  }

  void end() {
    Open done = std::move(open_.back());
    open_.pop_back();
    apply_merge_key(done.node);
    if (done.anchor != YAML::NullAnchor) {
      account_for(done.node, open_.size(), done.node.span);
      anchors_[done.anchor] = done.node;
    }
    attach(std::move(done.node));
  }

  void attach(Node node) {
    if (open_.empty()) {
      root_ = std::move(node);
      return;
    }
    Node& parent = open_.back().node;
    const bool is_key = parent.is_map() && parent.keys.size() == parent.items.size();
    (is_key ? parent.keys : parent.items).push_back(std::move(node));
  }

  SourcePtr source_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Node> anchors_;
  Node root_;
  std::size_t nodes_ = 0;
  std::size_t text_size_ = 0;
};

// yaml-cpp reads a whole flow collection ahead, at some cost for each open bracket, before the
// builder sees any of it.
void check_brackets(const SourcePtr& source) {
  constexpr std::size_t most = 20'000;
  std::size_t depth = 0;
  for (std::size_t i = 0; i < source->text.size(); ++i) {
    const char c = source->text[i];
    if ((c == ']' || c == '}') && depth > 0) --depth;
    if ((c == '[' || c == '{') && ++depth > most) {
      throw InputError({source, i, 1},
                       fmt::format("this is nested deeper than the limit of {}", Node::max_depth));
    }
  }
}

std::string hint_for(const Span& place) {
  const std::string_view line = split(place.source->text, '\n')[place.line() - 1];
  if (line.starts_with('\t')) return "indent with spaces, not tabs";
  if (place.source->text.starts_with("```")) return "remove the lines with ``` around the scenario";
  if (line.find("\u00A0") != std::string_view::npos)
    return "this line has a no-break space; type a plain one";
  if (line.find("DB1") != std::string_view::npos) return "put the DB1 text in single quotes";
  if (line.find('?') != std::string_view::npos) return "put text with a question mark in quotes";
  return "check the indentation, brackets and quotes here and in the line before";
}

}  // namespace

std::size_t flow_length(std::string_view text) {
  if (!text.starts_with('{') && !text.starts_with('[')) return 0;
  std::size_t depth = 0;
  char quote = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (quote != 0) {
      if (c == '\\' && quote == '"') ++i;
      if (c == quote) quote = 0;
    } else if ((c == '"' || c == '\'') && !is_letter(text[i - 1])) {
      quote = c;
    } else if (c == '{' || c == '[') {
      ++depth;
    } else if ((c == '}' || c == ']') && --depth == 0) {
      return i + 1;
    }
  }
  return 0;
}

Node parse_yaml(const SourcePtr& source) {
  check_brackets(source);
  TreeBuilder builder(source);
  std::istringstream stream(source->text + "\n");
  try {
    YAML::Parser parser(stream);
    parser.HandleNextDocument(builder);
    Node root = builder.take();
    if (!root.span.source) root.span = {source};
    // One more is enough to know: on some stray characters the parser finds documents without end.
    if (parser.HandleNextDocument(builder)) {
      if (const Node next = builder.take(); !next.is_null() || parser.HandleNextDocument(builder)) {
        next.refuse("something follows the end of the scenario", "keep one scenario in each file");
      }
    }
    return root;
  } catch (const YAML::Exception& error) {
    const Span place = builder.span_at(error.mark);
    throw InputError(place, "this is not valid YAML: " + error.msg, hint_for(place));
  }
}

}  // namespace si2emu::scenario
