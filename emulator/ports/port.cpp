#include "emulator/ports/port.hpp"

#include <fmt/core.h>

namespace si2emu::ports {

std::string ClientSettings::conflicts_with(const drivers::LineFormat& format) const {
  using drivers::Parity;
  const auto sent_as = [](Parity p) { return p == Parity::unchecked ? Parity::mark : p; };
  std::vector<std::string> conflicts;
  if (baud && *baud != format.baud) conflicts.push_back(fmt::format("{} baud", *baud));
  if (data_bits && *data_bits != format.data_bits) {
    conflicts.push_back(count_of(*data_bits, "data bit"));
  }
  if (parity && sent_as(*parity) != sent_as(format.parity)) {
    conflicts.push_back(fmt::format("{} parity", parity_name(*parity)));
  }
  return join(conflicts, ", ");
}

}  // namespace si2emu::ports
