#include "db1/location.hpp"

#include <fmt/core.h>

namespace si2emu::db1 {

std::string Location::name() const {
  return in_data_block() ? fmt::format("DB{}.DW{}", number, word)
                         : fmt::format("{}B{}", static_cast<char>(area), number);
}

std::optional<Location> Location::decode(ByteView three_bytes, bool may_be_in_image) {
  const auto area = static_cast<Area>(three_bytes[0]);
  if (area == Area::flags || (may_be_in_image && Location{area}.in_image()))
    return Location{area, three_bytes[1], 0};
  if (area == Area::data_block && three_bytes[1] >= 2) {
    return Location{area, three_bytes[1], three_bytes[2]};
  }
  return std::nullopt;
}

}  // namespace si2emu::db1
