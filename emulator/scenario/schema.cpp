#include "emulator/scenario/schema.hpp"

#include <limits>

#include <boost/json/serialize.hpp>
#include <boost/json/value.hpp>
#include <fmt/core.h>

#include "emulator/scenario/scenario.hpp"

namespace si2emu::scenario {
namespace {

namespace json = boost::json;

json::object matching(std::string_view pattern) {
  return {{"type", "string"}, {"pattern", pattern}};
}

json::object reference_to(std::string_view name) {
  return {{"$ref", fmt::format("#/definitions/{}", name)}};
}

json::object any_of(json::array alternatives) { return {{"anyOf", std::move(alternatives)}}; }

// JSON schemas have no flag for that.
json::object in_any_letter_case(const std::vector<std::string_view>& words) {
  std::string pattern;
  for (const char c : join(words, "|")) {
    pattern += is_letter(c) ? "[" + to_lower({&c, 1}) + to_upper({&c, 1}) + "]" : std::string(1, c);
  }
  return matching("^(" + pattern + ")$");
}

json::object integers(Range range) {
  json::object schema{{"type", "integer"}, {"minimum", range.min}};
  if (range.max <= std::numeric_limits<std::uint32_t>::max()) schema["maximum"] = range.max;
  return schema;
}

class SchemaWriter {
 public:
  json::object document(const Shape& root) {
    definitions_["variable"] = matching("\\$[A-Za-z]");
    definitions_["number"] = matching("^([0-9]+|0[xX][0-9a-fA-F]+|[0-9a-fA-F]+[hH])$");
    json::object schema{{"$schema", "http://json-schema.org/draft-07/schema#"},
                        {"title", "si2emu scenario"}};
    for (const auto& entry : spell_out(root)) schema.insert(entry);
    schema["definitions"] = std::move(definitions_);
    return schema;
  }

 private:
  json::object describe(const Shape& shape) {
    json::object schema = shape.name.empty() ? spell_out(shape) : reference_to(shape.name);
    if (!shape.name.empty() && shape.kind != Shape::Kind::reference &&
        !definitions_.contains(shape.name)) {
      json::object definition = spell_out(shape);
      definitions_[shape.name] = std::move(definition);
    }
    // The plain words stay a list of their own, which is what editors offer.
    if (shape.kind == Shape::Kind::choice)
      return any_of({std::move(schema), in_any_letter_case(shape.words), reference_to("variable")});
    return schema;
  }

  json::object spell_out(const Shape& shape) {
    switch (shape.kind) {
      case Shape::Kind::nothing: return {{"type", "null"}};
      case Shape::Kind::text: return {{"type", json::array{"string", "number", "boolean"}}};
      case Shape::Kind::flag:
        return any_of({json::object{{"type", "boolean"}}, in_any_letter_case(shape.words),
                       reference_to("variable")});
      case Shape::Kind::number:
        return any_of({integers(shape.range), reference_to("number"), reference_to("variable")});
      case Shape::Kind::pattern: return pattern(shape);
      case Shape::Kind::choice: return choice(shape);
      case Shape::Kind::list: return {{"type", "array"}, {"items", describe(shape.parts.front())}};
      case Shape::Kind::pairs:
        return {{"type", "object"}, {"additionalProperties", describe(shape.parts.front())}};
      case Shape::Kind::entry: return entry(shape);
      case Shape::Kind::mapping: return mapping(shape);
      case Shape::Kind::reference: return reference_to(shape.name);
      case Shape::Kind::either: break;
    }
    json::array alternatives;
    for (const Shape& part : shape.parts) alternatives.push_back(describe(part));
    return any_of(std::move(alternatives));
  }

  static json::object pattern(const Shape& shape) {
    json::array alternatives{matching(shape.pattern), reference_to("variable")};
    if (shape.range.max > 0) alternatives.push_back(integers(shape.range));
    return any_of(std::move(alternatives));
  }

  static json::object choice(const Shape& shape) {
    json::array words;
    for (const std::string_view word : shape.words) {
      const std::optional<std::uint64_t> number = parse_unsigned(word);
      words.push_back(number ? json::value(*number) : json::value(word));
    }
    return {{"enum", std::move(words)}};
  }

  json::object entry(const Shape& shape) {
    json::object schema{{"type", "object"},
                        {"minProperties", 1},
                        {"maxProperties", 1},
                        {"propertyNames", matching(shape.pattern)}};
    if (!shape.parts.empty()) schema["additionalProperties"] = describe(shape.parts.front());
    return schema;
  }

  json::object mapping(const Shape& shape) {
    json::object properties;
    json::array required;
    for (const Key& key : shape.keys) {
      json::object schema = describe(key.shape);
      // Beside a reference, all else would be ignored.
      if (!key.summary.empty() && schema.contains("$ref"))
        schema = json::object{{"allOf", json::array{schema}}};
      if (!key.summary.empty()) schema["description"] = key.summary;
      properties[key.name] = std::move(schema);
      if (key.is_required) required.emplace_back(key.name);
    }
    json::object schema{
        {"type", "object"}, {"properties", std::move(properties)}, {"additionalProperties", false}};
    if (!required.empty()) schema["required"] = std::move(required);
    return schema;
  }

  json::object definitions_;
};

// What fits on a line stays on one, so that a change shows well in a diff.
std::string lay_out(const json::value& value, const std::string& indent) {
  constexpr std::size_t longest = 160;
  std::string whole = json::serialize(value);
  if (whole.size() <= longest || !value.is_structured()) return whole;
  const std::string deeper = indent + "  ";
  std::vector<std::string> lines;
  if (const json::array* array = value.if_array()) {
    for (const json::value& item : *array) lines.push_back(deeper + lay_out(item, deeper));
  } else {
    for (const auto& entry : value.as_object()) {
      lines.push_back(deeper + json::serialize(entry.key()) + ": " +
                      lay_out(entry.value(), deeper));
    }
  }
  return whole.front() + ("\n" + join(lines, ",\n") + "\n" + indent) + whole.back();
}

}  // namespace

std::string scenario_schema() {
  return lay_out(SchemaWriter().document(scenario_shape()), "") + "\n";
}

}  // namespace si2emu::scenario
