#include "emulator/bench/setup.hpp"

#include <algorithm>

namespace si2emu::bench {

bool LineSetup::has_plc_sending(line::Direction direction) const {
  return std::ranges::count(plcs, direction, &Connection::sends) != 0;
}

Seat Setup::seat_of(std::size_t plc) const {
  for (std::size_t line = 0; line < lines.size(); ++line) {
    for (const Connection& connection : lines[line].plcs) {
      if (connection.plc == plc && !connection.is_programmer_port) return {line, connection.sends};
    }
  }
  throw std::logic_error("a PLC is on no line");
}

std::optional<std::size_t> Setup::find_line(std::string_view key) const {
  const auto found = std::ranges::find(lines, key, &LineSetup::key);
  if (found == lines.end()) return std::nullopt;
  return found - lines.begin();
}

std::optional<DeviceValue> Setup::find_value(std::string_view name) const {
  const std::string wanted = to_lower(name);
  for (std::size_t device = 0; device < devices.size(); ++device) {
    const std::vector<ValueInfo>& values = devices[device]->values();
    const auto found = std::ranges::find(values, wanted, &ValueInfo::name);
    if (found != values.end())
      return DeviceValue{device, static_cast<std::size_t>(found - values.begin())};
  }
  return std::nullopt;
}

bool Setup::shares_ports() const {
  return std::ranges::all_of(
      lines, [](const LineSetup& line) { return !line.port || line.port->is_shareable(); });
}

}  // namespace si2emu::bench
