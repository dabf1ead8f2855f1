#pragma once

#include <optional>
#include <span>

#include "db1/grammar.hpp"
#include "db1/location.hpp"
#include "db1/scanner.hpp"

namespace si2emu::db1 {

/// A parameter with its arguments read.
struct Parameter {
  static constexpr std::int64_t off = -1;

  const ParameterRule* rule = nullptr;
  Extent extent;           ///< Name and arguments.
  bool valid = false;      ///< If not, an error has been reported and the values mean nothing.
  std::int64_t value = 0;  ///< As the PLC stores it: times in units of 10 ms.
  Location location;
  std::string text;
  std::optional<bool> twelve_hour_clock;
  Bytes setting;  ///< A time, as a program would write it into the clock's area.
};

/// What the arguments are checked against beyond their rule.
struct ArgumentContext {
  Place place;
  bool printer_mode = false;  ///< ASC with MOD 6 or 7, where DT is not used.
};

/// Reads the arguments at the front of `words`, and removes them. After an error it removes all.
Parameter read_arguments(const ParameterRule& rule, Extent name, std::span<const Token>& words,
                         ArgumentContext context, Findings& findings);

}  // namespace si2emu::db1
