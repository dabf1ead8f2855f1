#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "db1/clock.hpp"
#include "db1/finding.hpp"
#include "db1/location.hpp"

namespace si2emu::db1 {

inline constexpr std::size_t error_area_words = 10;

/// Memory that DB1 names.
struct NamedArea {
  std::string_view parameter;
  Place place;
  Extent extent;
  Location location;
  std::size_t min_size;  ///< Bytes that are always used.
  std::size_t max_size;  ///< Bytes that the longest telegram uses.
};

/// What the blocks OBA, OBI and OBC ask for.
struct Onboard {
  std::size_t analog_inputs = 0;  ///< So many are read into the image.
  // One bit for each interrupt input.
  Byte rising_edges = 0;
  Byte falling_edges = 0;
  // Set if the counter is in use: the count at which it calls OB3, or 0 for never.
  std::optional<std::uint32_t> counter_a;
  std::optional<std::uint32_t> counter_b;
  bool is_cascaded = false;  ///< Counter A has 32 bits, and there is no B.
};

/// What the PLC makes of DB1. After an error, only `errors`, `warnings`, `areas` and `error_area`
/// are filled in, since no parameter takes effect.
struct Result : Findings {
  std::array<Byte, system_data::size> system_data{};
  std::optional<Location> parameter_set_location;
  Bytes parameter_set;
  std::optional<Word> watchdog;       ///< In units of 10 ms.
  std::optional<Word> ob13_interval;  ///< In units of 10 ms.
  std::optional<clock::Settings> clock;
  Onboard onboard;

  std::vector<NamedArea> areas;
  std::optional<Location> error_area;  ///< Set if ERT names one that can be written.

  bool ok() const { return errors.empty(); }
};

/// The length in words of the data block with that number, if it exists.
using BlockLengths = std::function<std::optional<std::size_t>(Byte)>;

/// Without `block_lengths`, every data block is taken to exist and to be long enough.
Result interpret(std::string_view text, const BlockLengths& block_lengths = {});

}  // namespace si2emu::db1
