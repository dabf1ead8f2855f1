#pragma once

#include <functional>
#include <optional>

#include "emulator/bench/device.hpp"
#include "emulator/line/trace.hpp"
#include "emulator/notation/port_spec.hpp"
#include "emulator/notation/record.hpp"
#include "emulator/unit/plc_setup.hpp"

namespace si2emu::bench {

/// One interface of a PLC on a line.
struct Connection {
  std::size_t plc = 0;
  line::Direction sends = line::Direction::from_near;
  bool is_programmer_port = false;
};

struct LineSetup {
  std::string key;  ///< What steps call it. It also names its port's address for APP.
  line::Names names;
  std::optional<PortSpec> port;  ///< Unset if no client can take its far end.
  std::vector<Connection> plcs;
  bool is_bus = false;  ///< The PLCs share the near end, and each can be unplugged by itself.
  bool starts_occupied = false;   ///< Its far end has an emulated station from the start.
  bool is_shared_memory = false;  ///< No characters cross it, and its port is a mapped file.
  bool can_lose_port = false;     ///< APP would notice if the port vanished.
  Duration fast_character_time{};
  std::uint64_t seed_offset = 0;
  drivers::MonitorMaker monitor;  ///< If set, it judges in place of the near end's own.

  bool has_plc_sending(line::Direction direction) const;
};

/// Where a PLC's SI2 is.
struct Seat {
  std::size_t line;
  line::Direction sends;
};

/// One of the `values` of one of the `devices`.
struct DeviceValue {
  std::size_t device;
  std::size_t value;
};

/// How a client gets the characters that have crossed its line.
enum class Delivery {
  uart,   ///< In small groups.
  bytes,  ///< One by one.
  burst,  ///< When no more follow at once.
};

inline constexpr std::size_t main_line = 0;

/// All that a bench is built from. By default that is one PLC, with a line to a port.
struct Setup {
  plc::Timing timing = plc::Timing::real;
  Delivery delivery = Delivery::uart;
  std::uint64_t seed = 1;
  std::string client_name = "the client";  ///< For a sentence.
  bool takes_clients_format = false;       ///< Its baud rate and parity are no finding.
  RecordsPtr records = no_records();
  std::vector<unit::PlcSetup> plcs{1};
  std::vector<LineSetup> lines{{"port", {"SI2", "PLC", "PC", true}, PortSpec{}, {Connection{}}}};
  std::vector<std::shared_ptr<const DeviceSetup>> devices;
  /// Hears each piece of text that a device puts out.
  std::function<void(std::string_view)> on_device_text;

  Seat seat_of(std::size_t plc) const;
  std::optional<std::size_t> find_line(std::string_view key) const;
  /// In any letter case.
  std::optional<DeviceValue> find_value(std::string_view name) const;
  const ValueInfo& info(DeviceValue value) const {
    return devices[value.device]->values()[value.value];
  }
  /// Whether several benches can have ports like these at the same time.
  bool shares_ports() const;
};

}  // namespace si2emu::bench
