#pragma once

#include <array>
#include <variant>

#include "drivers/framed/driver.hpp"
#include "drivers/modbus/settings.hpp"
#include "drivers/p3964/settings.hpp"

namespace si2emu::devices::cp040 {

/// The parameter record 80h. The manual counts its bytes from 1.
using Record = std::array<Byte, 16>;

enum class Protocol { ascii, stx_etx, p3964, modbus_master, modbus_slave_short, modbus_slave_long };

/// What the module makes of a record.
struct Parameters {
  Protocol protocol = Protocol::ascii;
  drivers::LineFormat line;
  Duration pause_after_job{};  ///< ZNA
  std::size_t buffers = 250;
  bool lacks_duplex_for_xoff = false;
  bool detects_wire_break = false;

  // The one that fits the protocol.
  drivers::framed::Settings framed;
  drivers::p3964::Settings p3964;
  drivers::modbus::Settings modbus;

  /// Says what is wrong with a bad record.
  static std::variant<Parameters, std::string> decode(const Record& record);
};

inline constexpr int baud_rates[] = {9600, 150,   300,   600,   1200,  1800,   2400,  4800,  7200,
                                     9600, 14400, 19200, 38400, 57600, 115200, 76800, 109700};

}  // namespace si2emu::devices::cp040
