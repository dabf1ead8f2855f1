#pragma once

#include <variant>

#include "emulator/bench/bench.hpp"

namespace si2emu::steps {

/// What users can read and write by name: an address in a PLC, or a value of a device.
struct Place {
  std::variant<plc::Address, bench::DeviceValue> where;
  std::size_t plc = 0;

  /// Throws `InputError`.
  static Place parse(const Node& node, const bench::Setup& setup, std::size_t plc);

  const plc::Address* address() const { return std::get_if<plc::Address>(&where); }
  const bench::DeviceValue* device_value() const { return std::get_if<bench::DeviceValue>(&where); }
  std::string name(const bench::Setup& setup) const;
  /// Nothing if its data block is missing or too short.
  std::optional<std::int64_t> read(bench::Bench& bench) const;
  /// For people.
  std::string show(bench::Bench& bench, std::int64_t number) const;
};

}  // namespace si2emu::steps
