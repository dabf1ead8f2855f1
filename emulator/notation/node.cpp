#include "emulator/notation/node.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

namespace si2emu {

Node Node::scalar(std::string text, Span span) {
  return {.kind = Kind::scalar, .text = std::move(text), .span = std::move(span)};
}

Node Node::quoted(std::string text) {
  return {.kind = Kind::scalar, .text = std::move(text), .is_text = true};
}

Node Node::list(std::vector<Node> items) { return {.kind = Kind::list, .items = std::move(items)}; }

Node Node::map(std::initializer_list<std::pair<std::string, Node>> entries) {
  Node node{.kind = Kind::map};
  for (const auto& [key, value] : entries) node.set(key, value);
  return node;
}

void Node::set(std::string key, Node value) {
  if (Node* old = find(key)) {
    *old = std::move(value);
    return;
  }
  keys.push_back(scalar(std::move(key)));
  items.push_back(std::move(value));
}

void Node::erase(std::string_view key) {
  if (const Node* old = find(key)) {
    const std::ptrdiff_t index = old - items.data();
    keys.erase(keys.begin() + index);
    items.erase(items.begin() + index);
  }
}

bool Node::is(std::string_view word) const {
  return is_scalar() && text.size() == word.size() && to_lower(text) == word;
}

const Node* Node::find(std::string_view key) const {
  const auto found = std::ranges::find_if(keys, [&](const Node& k) { return k.is(key); });
  return found == keys.end() ? nullptr : &items[found - keys.begin()];
}

void Node::refuse(std::string message, std::string hint) const {
  throw InputError(span, std::move(message), std::move(hint));
}

const std::string& Node::as_scalar(std::string_view what) const {
  if (!is_scalar()) {
    refuse(fmt::format("expected {}, but found {}", what,
                       is_null()   ? "nothing"
                       : is_list() ? "a list"
                                   : "a mapping"));
  }
  return text;
}

std::span<const Node> Node::as_items() const {
  return is_list() ? std::span(items) : std::span(this, 1);
}

void Node::expect_map(std::string_view what) const {
  if (!is_map()) refuse(fmt::format("expected {} as 'key: value' pairs", what));
  std::set<std::string> seen;
  for (const Node& key : keys) {
    if (!seen.insert(to_lower(key.as_scalar("a key"))).second) {
      key.refuse(fmt::format("the key {} is repeated", in_quotes(key.text)), "keep one of the two");
    }
  }
}

void Node::expect_keys(std::string_view what, std::span<const std::string_view> allowed) const {
  expect_map(what);
  for (const Node& key : keys) {
    if (std::ranges::none_of(allowed, [&](std::string_view name) { return key.is(name); })) {
      key.refuse(fmt::format("unknown key {} in {}", in_quotes(key.text), what),
                 suggest(key.text, allowed));
    }
  }
}

std::size_t Node::as_choice(std::string_view what, std::span<const std::string_view> words) const {
  as_scalar(what);
  const auto found = std::ranges::find_if(words, [&](std::string_view word) { return is(word); });
  if (found == words.end()) {
    refuse(fmt::format("{} is not {}", in_quotes(text), what), suggest(text, words));
  }
  return found - words.begin();
}

}  // namespace si2emu
