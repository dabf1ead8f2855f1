#pragma once

#include <optional>
#include <string>

#include "base/bytes.hpp"
#include "base/time.hpp"

namespace si2emu::drivers {

/// The first five are in the order of their codes in a parameter set.
enum class Parity {
  even,
  odd,
  mark,
  space,
  unchecked,  ///< The manual's NONE: the bit is sent as 1 and not looked at.
  absent,
};

/// As it is sent: `even`, `mark`, `no`.
std::string_view parity_name(Parity parity);

struct LineFormat {
  int baud = 9600;
  int data_bits = 8;
  Parity parity = Parity::even;
  int stop_bits = 1;

  /// From the first three words of a parameter set, if they are valid.
  static std::optional<LineFormat> decode(ByteView parameter_set);

  Duration character_time() const;
  Byte data_mask() const { return low_byte((1U << data_bits) - 1); }
  bool checks_parity() const { return parity < Parity::unchecked; }
  /// The shortest character timeout that the drivers work with (table 3.7).
  Duration min_char_timeout() const;
  /// `9600 8E1`
  std::string name() const;
  std::string in_words() const;

  bool operator==(const LineFormat&) const = default;
};

}  // namespace si2emu::drivers
