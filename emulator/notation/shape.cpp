#include "emulator/notation/shape.hpp"

namespace si2emu {

std::vector<std::string_view> words_of(const Keys& keys) {
  std::vector<std::string_view> names;
  names.reserve(keys.size());
  for (const Key& key : keys) names.push_back(key.name);
  return names;
}

void expect_keys(const Node& node, std::string_view what, const Keys& keys) {
  node.expect_keys(what, words_of(keys));
}

namespace shape {

using Kind = Shape::Kind;

Shape nothing() { return {.kind = Kind::nothing}; }
Shape text() { return {.kind = Kind::text}; }
Shape number(Range range) { return {.kind = Kind::number, .range = range}; }

Shape pattern(std::string_view expression, Range numbers) {
  return {.kind = Kind::pattern, .range = numbers, .pattern = expression};
}

Shape words(std::vector<std::string_view> words) {
  return {.kind = Kind::choice, .words = std::move(words)};
}
Shape list(Shape item) { return {.kind = Kind::list, .parts = {std::move(item)}}; }
Shape one_or_list(const Shape& item) { return either({item, list(item)}); }
Shape mapping(Keys keys) { return {.kind = Kind::mapping, .keys = std::move(keys)}; }
Shape pairs(Shape value) { return {.kind = Kind::pairs, .parts = {std::move(value)}}; }
Shape entry(std::string_view key_expression, std::vector<Shape> value) {
  return {.kind = Kind::entry, .pattern = key_expression, .parts = std::move(value)};
}
Shape either(std::vector<Shape> alternatives) {
  return {.kind = Kind::either, .parts = std::move(alternatives)};
}

Shape named(std::string_view name, Shape shape) {
  shape.name = name;
  return shape;
}

Shape reference(std::string_view name) { return {.kind = Kind::reference, .name = name}; }

}  // namespace shape
}  // namespace si2emu
