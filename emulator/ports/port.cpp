#include "emulator/ports/port.hpp"

#include <fmt/core.h>

namespace si2emu::ports {

bool ClientSettings::has_parity_of(const drivers::LineFormat& format) const {
  using drivers::Parity;
  const auto sent_as = [](Parity p) { return p == Parity::unchecked ? Parity::mark : p; };
  return !parity || sent_as(*parity) == sent_as(format.parity) ||
         (may_lack_parity && format.parity == Parity::absent);
}

std::string ClientSettings::conflicts_with(const drivers::LineFormat& format) const {
  std::vector<std::string> conflicts;
  if (baud && *baud != format.baud) conflicts.push_back(fmt::format("{} baud", *baud));
  if (data_bits && *data_bits != format.data_bits) {
    conflicts.push_back(count_of(*data_bits, "data bit"));
  }
  if (!has_parity_of(format)) {
    conflicts.push_back(
        fmt::format("{}{} parity", may_lack_parity ? "no parity or " : "", parity_name(*parity)));
  }
  return join(conflicts, ", ");
}

}  // namespace si2emu::ports
