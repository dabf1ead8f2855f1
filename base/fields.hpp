#pragma once

#include <string>
#include <vector>

namespace si2emu {

/// One value of a telegram, ready to be shown.
struct FieldValue {
  enum class Kind { number, text, pair, invalid };

  Kind kind = Kind::invalid;
  std::string plain;  ///< `18`, `AB 7`, `1,20`; or the bytes as hex, if they are no valid value.
  std::string shown;  ///< For people: `0012H`, `"AB 7"`, `[1, 20]`
  long double number = 0;
};

/// A telegram by its fields. Constant ones are left out.
struct Fields {
  std::string record;
  std::vector<std::pair<std::string, FieldValue>> values;

  /// `weighing {number: 1, gross: 1250.5}`
  std::string text() const;
};

}  // namespace si2emu
