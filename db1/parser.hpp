#pragma once

#include <string_view>
#include <vector>

#include "db1/arguments.hpp"

namespace si2emu::db1 {

struct Block {
  const BlockRule* rule = nullptr;
  Extent name;
  std::vector<Parameter> parameters;

  Place place() const { return rule->place; }
  /// Whether the parameter is written at all, rightly or wrongly.
  bool mentions(std::string_view parameter) const;
  /// The parameter, if it is there and valid.
  const Parameter* find(std::string_view parameter) const;
  /// For a parameter that is a number or N.
  bool is_on(std::string_view parameter) const;
  /// For one that is J, Y or N.
  bool is_yes(std::string_view parameter) const { return value_or(parameter, 1) == 0; }
  Word value_or(std::string_view parameter, Word preset) const;
};

/// Reads DB1's blocks, going on after an error so that one run finds them all.
std::vector<Block> parse(std::string_view text, Findings& findings);

}  // namespace si2emu::db1
