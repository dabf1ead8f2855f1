#pragma once

#include <map>
#include <optional>

#include "db1/text.hpp"
#include "emulator/step5/cpu.hpp"
#include "emulator/step5/program.hpp"
#include "emulator/unit/plant.hpp"

namespace si2emu::unit {

/// All that one PLC is built from.
struct PlcSetup {
  std::string name;  ///< Empty for a scenario's only PLC.
  std::optional<db1::Text> db1;
  /// Lengths in words. Unset, the data blocks that DB1 names are created.
  std::optional<std::map<Byte, std::size_t>> data_blocks;
  std::vector<Assignment> memory;
  bool starts = true;
  bool echo = false;
  bool rk512 = false;
  std::vector<Rule> rules;
  std::vector<PlantRule> plant_rules;
  std::optional<plc::DateAndTime> clock;
  Span clock_span;
  std::shared_ptr<const step5::Program> program = std::make_shared<const step5::Program>();
  std::shared_ptr<step5::Coverage> coverage;  ///< Null unless the statements are to be counted.
  Duration cycle = step5::default_cycle;
  Symbols symbols;
  RecordsPtr records = no_records();
  /// For data, in the send and the receive mailbox. Known only if there are records.
  std::map<plc::Slot, std::size_t> room;
  Span span;

  /// For a message with a record in it. Throws `InputError`.
  void require_room(plc::Slot mailbox, std::size_t size, const Span& where) const;
  Vocabulary vocabulary() const { return {*records, &symbols}; }
  bool has_stand_in() const { return echo || rk512 || !rules.empty(); }
};

}  // namespace si2emu::unit
