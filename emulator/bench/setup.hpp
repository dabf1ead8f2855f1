#pragma once

#include <map>
#include <optional>

#include "db1/text.hpp"
#include "emulator/devices/printer/printer.hpp"
#include "emulator/step5/cpu.hpp"
#include "emulator/step5/program.hpp"
#include "emulator/unit/rule.hpp"

namespace si2emu::bench {

struct PlcSetup {
  std::string name;  ///< Empty for a scenario's only PLC.
  std::optional<db1::Text> db1;
  /// Lengths in words. Unset, the data blocks that DB1 names are created.
  std::optional<std::map<Byte, std::size_t>> data_blocks;
  std::vector<Assignment> memory;
  bool starts = true;
  bool echo = false;
  std::vector<Rule> rules;
  std::shared_ptr<const step5::Program> program = std::make_shared<const step5::Program>();
  Duration cycle = step5::default_cycle;
  Symbols symbols;
  Span span;
};

struct PartnerSetup {
  enum class Device { wire, pc, printer, l1_controller };

  Device device = Device::wire;
  drivers::PartnerOptions options;
  PrinterOptions printer;
  bool checksum = false;  ///< Of the L1 controller.
};

/// All that a bench is built from.
struct Setup {
  plc::Timing timing = plc::Timing::real;
  std::uint64_t seed = 1;
  std::vector<PlcSetup> plcs{1};
  PartnerSetup partner;
  bool has_si1 = false;  ///< The first PLC has a line on SI1 too.
};

}  // namespace si2emu::bench
