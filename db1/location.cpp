#include "db1/location.hpp"

#include <fmt/core.h>

namespace si2emu::db1 {

std::string Location::name() const {
  return in_data_block() ? fmt::format("DB{}.DW{}", number, word)
                         : fmt::format("{}B{}", static_cast<char>(area), number);
}

}  // namespace si2emu::db1
