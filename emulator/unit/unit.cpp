#include "emulator/unit/unit.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "drivers/rk512/monitor.hpp"
#include "emulator/plc/si1.hpp"
#include "emulator/step5/integrated.hpp"
#include "emulator/step5/program_checks.hpp"

namespace si2emu::unit {
namespace {

std::map<Byte, std::size_t> blocks_named_by(std::string_view db1_text) {
  constexpr std::size_t usual_length = 256;
  std::map<Byte, std::size_t> lengths;
  for (const db1::NamedArea& area : db1::interpret(db1_text).areas) {
    if (!area.location.in_data_block()) continue;
    std::size_t& words = lengths[area.location.number];
    words = std::max({words, usual_length, (area.location.offset() + area.max_size + 1) / 2});
  }
  return lengths;
}

drivers::MonitorMaker rk512_monitor(const drivers::Protocol& protocol, const PlcSetup& setup) {
  const drivers::Profile& driver = protocol.profile();
  if (driver.blocks == drivers::Blocks::none) return protocol.monitor({});
  const auto is_taken_by_rule = [&setup](ByteView data) {
    return std::ranges::any_of(setup.rules,
                               [&](const Rule& rule) { return rule.on && rule.on->matches(data); });
  };
  return drivers::rk512::monitor_for(
      protocol.monitor({}), {.reaction_time = drivers::rk512::reaction_time(driver.line.baud),
                             .is_plants_own = is_taken_by_rule});
}

}  // namespace

Unit::Unit(const PlcSetup& setup, drivers::Link& link, plc::Timing timing, Time now)
    : setup_(setup), plc_(link, timing, now), warnings_(setup.program->warnings) {
  step5::show_integrated_blocks(plc_.blocks());
  load_blocks();
  write_initial_values(false);
  check_db1();
  check_conditions();
  if (setup.coverage) cpu_.tracer().count_into(setup.coverage->counters_for(*setup.program));
  if (setup.clock) plc_.clock().set(*setup.clock);
  std::ranges::move(warnings_in_plc(*setup.program, plc_), std::back_inserter(warnings_));
  if (setup.has_stand_in()) stand_in_ = std::make_unique<StandIn>(setup, plc_, mailboxes_, link);
  if (setup.rk512) {
    plc_.si2().choose_monitor = [&setup](const drivers::Protocol& protocol) {
      return rk512_monitor(protocol, setup);
    };
  }
  if (setup.starts) {
    plc_.start(now);
    write_initial_values(true);  // DB1 has just overwritten them.
  }
  plc_.memory_changed(now);
}

std::vector<Diagnostic> Unit::warnings() const {
  std::vector<Diagnostic> all = warnings_;
  if (!cpu_.warning().empty())
    all.push_back({.message = cpu_.warning(), .severity = Diagnostic::Severity::warning});
  return all;
}

drivers::Station& Unit::add_programmer_port(drivers::Link& link) {
  programmer_port_ = std::make_unique<plc::Si1>(link, plc_.remote_access());
  return *programmer_port_;
}

void Unit::load_blocks() {
  std::map<plc::BlockId, step5::Block> blocks;
  for (const step5::Block& block : setup_.program->blocks) {
    if (is_loadable(block)) blocks.emplace(block.id, block);
  }
  const auto data_of = [&](Byte number) -> Bytes& {
    return blocks.try_emplace(plc::data_block(number), step5::Block{plc::data_block(number)})
        .first->second.body;
  };
  if (setup_.db1 || !blocks.contains(plc::data_block(1))) {
    data_of(1) = to_bytes(bytes_of(setup_.db1 ? setup_.db1->characters : db1::factory_text()));
    if (data_of(1).size() % 2 != 0) data_of(1).push_back(' ');
  }
  for (const auto& [number, words] :
       setup_.data_blocks ? *setup_.data_blocks : blocks_named_by(chars_of(data_of(1)))) {
    if (setup_.data_blocks || !blocks.contains(plc::data_block(number)))
      data_of(number).resize(2 * words);
  }

  plc_.blocks().remove_all();
  for (const auto& [id, block] : blocks) {
    if (plc_.blocks().store(id, plc::make_block(id, block.body, block.flags))) continue;
    throw InputError(setup_.span, id.name() + " does not fit into the PLC's 32 KB of user RAM",
                     "make the blocks fewer or shorter");
  }
}

void Unit::write_initial_values(bool system_data_only) {
  for (const Assignment& assignment : setup_.memory) {
    if (system_data_only && assignment.address.area != plc::Address::Area::system_data) continue;
    try {
      assignment.write(plc_);
    } catch (const Failure& failure) {
      throw InputError(assignment.span, failure.message, failure.hint);
    }
  }
}

// A program or APP may yet create the block, so this is only a warning.
void Unit::check_conditions() {
  const auto check = [this](const Condition& condition) {
    try {
      locate(plc_, condition.address, condition.size());
    } catch (const Failure& failure) {
      warnings_.push_back(
          {condition.span, failure.message, failure.hint, Diagnostic::Severity::warning});
    }
  };
  for (const Rule& rule : setup_.rules) std::ranges::for_each(rule.conditions, check);
  for (const PlantRule& rule : setup_.plant_rules) {
    std::ranges::for_each(rule.conditions, check);
    std::ranges::for_each(rule.provisos, check);
  }
}

void Unit::check_db1() {
  const db1::Text text = setup_.db1 ? *setup_.db1 : db1::text_in_memory(plc_.db1_text());
  const db1::Result result = plc_.interpret_db1();
  for (const db1::Finding& warning : result.warnings) {
    warnings_.push_back(text.diagnose(warning));
  }
  if (setup_.clock && result.ok() && !result.clock) {
    warnings_.push_back(
        {setup_.clock_span, "DB1 gives the clock no place, so nothing may see this time",
         "write for example CLP: STW MW102 CLK DB5DW0 ; in DB1", Diagnostic::Severity::warning});
  }
  has_db1_warnings_ = !result.warnings.empty();
  if (result.ok() || !setup_.starts) return;
  std::vector<Diagnostic> errors;
  errors.reserve(result.errors.size());
  for (const db1::Finding& error : result.errors) errors.push_back(text.diagnose(error));
  throw InputError(std::move(errors));
}

}  // namespace si2emu::unit
