#pragma once

#include <vector>

#include "base/choice.hpp"
#include "emulator/notation/node.hpp"

namespace si2emu {

struct Range {
  std::uint64_t min = 0;
  std::uint64_t max = 0;
};

struct Key;
using Keys = std::vector<Key>;

/// What may be written in some place. Parsers take their keys, words and ranges from the same
/// tables as these do, and the JSON schema is made from these, so that the two cannot drift apart.
struct Shape {
  enum class Kind {
    nothing,
    text,
    flag,
    number,
    pattern,
    choice,
    list,
    mapping,
    pairs,
    entry,
    either,
    reference
  };

  Kind kind = Kind::text;
  std::string_view name;     ///< Of a shape that is used in many places, or that is referred to.
  Range range;               ///< Of a number. With a pattern, the numbers that do too.
  std::string_view pattern;  ///< A regular expression.
  std::vector<std::string_view> words;  ///< Of a choice.
  Keys keys;                            ///< Of a mapping.
  std::vector<Shape> parts;             ///< The alternatives, or the one shape of all items.
};

struct Key {
  std::string_view name;
  Shape shape;
  std::string_view summary;
  bool is_required = false;
};

/// Throws `InputError` unless it is a mapping with only these keys.
void expect_keys(const Node& node, std::string_view what, const Keys& keys);

template <typename Value, std::size_t count>
std::vector<std::string_view> words_of(const Choice<Value> (&choices)[count]) {
  std::vector<std::string_view> words;
  for (const Choice<Value>& choice : choices) words.push_back(choice.word);
  return words;
}

std::vector<std::string_view> words_of(const Keys& keys);

/// Throws `InputError`. `what` names what was expected.
template <typename Value, std::size_t count>
Value parse_choice(const Node& node, std::string_view what, const Choice<Value> (&choices)[count]) {
  return choices[node.as_choice(what, words_of(choices))].value;
}

namespace shape {

Shape nothing();
Shape text();
Shape number(Range range);
Shape pattern(std::string_view expression, Range numbers = {});
Shape words(std::vector<std::string_view> words);
Shape list(Shape item);
Shape one_or_list(const Shape& item);
Shape mapping(Keys keys);
/// A mapping with keys of the user's choice.
Shape pairs(Shape value);
/// A mapping with one key, which matches the expression. Without a shape, its value may be
/// anything.
Shape entry(std::string_view key_expression, std::vector<Shape> value = {});
Shape either(std::vector<Shape> alternatives);
Shape named(std::string_view name, Shape shape);
/// A named shape from within itself.
Shape reference(std::string_view name);

template <typename Value, std::size_t count>
Shape choice(const Choice<Value> (&choices)[count]) {
  return words(words_of(choices));
}

}  // namespace shape
}  // namespace si2emu
