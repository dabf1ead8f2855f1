#include "base/fields.hpp"

#include "base/text.hpp"

namespace si2emu {

std::string Fields::text() const {
  std::vector<std::string> parts;
  parts.reserve(values.size());
  for (const auto& [name, value] : values) parts.push_back(name + ": " + value.shown);
  return record + " {" + join(parts, ", ") + "}";
}

}  // namespace si2emu
