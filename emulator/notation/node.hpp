#pragma once

#include <initializer_list>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "base/source.hpp"

namespace si2emu {

/// A piece of a document, with its place. YAML, JSON and console commands all become nodes, so one
/// parser reads the steps of all three. Scalars stay text until someone knows what they mean.
struct Node {
  enum class Kind { null, scalar, list, map };
  static constexpr std::size_t max_depth = 64;

  Kind kind = Kind::null;
  std::string text;
  std::vector<Node> items;  ///< Of a list; or the values of a map.
  std::vector<Node> keys;   ///< Of a map, one for each item.
  Span span;
  bool is_text = false;  ///< It stood in quotes, or would need them to be no number or flag.

  static Node scalar(std::string text, Span span = {});
  static Node quoted(std::string text);
  static Node list(std::vector<Node> items = {});
  static Node map(std::initializer_list<std::pair<std::string, Node>> entries = {});
  /// Adds an entry to a map, or replaces its value.
  void set(std::string key, Node value);
  void erase(std::string_view key);

  bool is_null() const { return kind == Kind::null; }
  bool is_scalar() const { return kind == Kind::scalar; }
  bool is_list() const { return kind == Kind::list; }
  bool is_map() const { return kind == Kind::map; }
  /// Whether it is this lower-case word, in any letter case.
  bool is(std::string_view word) const;
  /// The value of a lower-case key, written in any letter case. Null if there is none.
  const Node* find(std::string_view key) const;
  Node* find(std::string_view key) { return const_cast<Node*>(std::as_const(*this).find(key)); }

  // These throw `InputError`. `what` names what was expected.
  [[noreturn]] void refuse(std::string message, std::string hint = {}) const;
  const std::string& as_scalar(std::string_view what) const;
  /// A list's items, or else the node alone.
  std::span<const Node> as_items() const;
  /// Makes sure that it is a map without repeated keys.
  void expect_map(std::string_view what) const;
  /// The same, and that it has only these keys.
  void expect_keys(std::string_view what, std::span<const std::string_view> allowed) const;
  void expect_keys(std::string_view what, std::initializer_list<std::string_view> allowed) const {
    expect_keys(what, std::span(allowed));
  }
  /// The place of its word among `words`.
  std::size_t as_choice(std::string_view what, std::span<const std::string_view> words) const;
  std::size_t as_choice(std::string_view what,
                        std::initializer_list<std::string_view> words) const {
    return as_choice(what, std::span(words));
  }
};

}  // namespace si2emu
