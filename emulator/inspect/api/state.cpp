#include "emulator/inspect/api/state.hpp"

#include <algorithm>

#include <boost/json/value.hpp>
#include <fmt/core.h>

#include "base/encoding.hpp"
#include "emulator/unit/description.hpp"

namespace si2emu::inspect {
namespace {

namespace json = boost::json;
using plc::Slot;

constexpr std::size_t paper_shown = 16 << 10;

json::value address_of(const plc::Si2& si2, Slot slot) {
  const std::optional<db1::Location> place = si2.location(slot);
  return place ? json::value(place->name()) : nullptr;
}

json::object data_of(ByteView data) {
  return {{"length", data.size()}, {"hex", to_hex(data)}, {"text", latin1_to_utf8(chars_of(data))}};
}

json::object mailbox_of(const plc::Si2& si2, Slot slot, ByteView data) {
  const ByteView bytes = si2.bytes(slot);
  json::object mailbox = data_of(data);
  mailbox["address"] = address_of(si2, slot);
  mailbox["size"] = bytes.size();
  mailbox["memory"] = to_hex(bytes.first(std::min(bytes.size(), drivers::buffer_size + 2)));
  return mailbox;
}

json::object coordination_byte_of(const plc::Si2& si2, Slot slot) {
  const ByteView byte = si2.bytes(slot);
  json::object state{{"address", address_of(si2, slot)},
                     {"value", nullptr},
                     {"meaning", bench::describe_coordination(si2, slot)}};
  if (byte.empty()) return state;
  const db1::Location place = *si2.location(slot);
  state["address"] =
      place.in_flags() ? place.name() : fmt::format("DB{}.DL{}", place.number, place.word);
  state["value"] = byte[0];
  state["bit7"] = si2.raised(slot);
  state["code"] = byte[0] & (slot == Slot::kbs ? si2.profile().kbs : si2.profile().kbe).error_bits;
  return state;
}

json::object input_buffer_of(const plc::Si2& si2) {
  json::array entries;
  for (const plc::Delivery& entry : si2.input_buffer().entries()) {
    json::object item = data_of(entry.message.data);
    item["code"] = entry.code;
    item["meaning"] = si2.profile().kbe.describe(entry.code);
    entries.push_back(std::move(item));
  }
  const drivers::Room room = si2.input_buffer().room();
  return {{"bytes", drivers::buffer_size - room.bytes},
          {"telegrams", drivers::buffer_telegrams - room.telegrams},
          {"entries", std::move(entries)}};
}

void add_plc(json::object& state, bench::Unit& unit) {
  plc::Plc& plc = unit.plc();
  const plc::Si2& si2 = plc.si2();
  state["mode"] = mode_name(plc.mode());
  state["stop_cause"] = escape_controls(plc.stop_cause());
  state["driver"] = si2.profile().name;
  state["line"] = si2.profile().line.name();
  json::object settings;
  for (const auto& [name, value] : si2.profile().settings) settings[name] = value;
  state["settings"] = std::move(settings);
  state["caveat"] = si2.profile().caveat;
  state["program"] = bench::describe_program(unit.setup());
  state["send_mailbox"] = mailbox_of(si2, Slot::send_mailbox, bench::data_to_send(si2));
  state["receive_mailbox"] = mailbox_of(si2, Slot::receive_mailbox, unit.mailboxes().last_data());
  state["kbs"] = coordination_byte_of(si2, Slot::kbs);
  state["kbe"] = coordination_byte_of(si2, Slot::kbe);
  state["input_buffer"] = input_buffer_of(si2);
  state["inputs"] = to_hex(plc.memory().range(plc::map::inputs, plc::map::image_bytes));
  state["outputs"] = to_hex(plc.memory().range(plc::map::outputs, plc::map::image_bytes));
  json::array blocks;
  for (const plc::BlockId id : plc.blocks().directory()) blocks.emplace_back(id.name());
  state["blocks"] = std::move(blocks);
}

void add_line(json::object& state, Inspector& inspector, const drivers::Profile& profile) {
  bench::Bench& bench = inspector.bench();
  state["port"] = escape_controls(inspector.live().bridge().port().address());
  if (const bench::PortBridge* si1 = inspector.live().si1_bridge())
    state["si1"] = escape_controls(si1->port().address());
  state["client"] = bench.far_end().has_client();
  json::object counters;
  for (std::size_t i = 0; i < std::size(drivers::counter_names); ++i) {
    counters[drivers::counter_names[i]] =
        bench.far_end().line().plc_end().counted(static_cast<drivers::Counter>(i));
  }
  state["counters"] = std::move(counters);
  json::array armed;
  for (line::Line* line : bench.lines()) {
    for (const line::Fault& fault : line->cable().faults.armed()) armed.emplace_back(fault.name);
  }
  json::array possible;
  for (const std::string_view name :
       bench::fault_kinds(bench.network() == nullptr ? &profile : nullptr))
    possible.emplace_back(name);
  state["faults"] = {{"armed", std::move(armed)}, {"possible", std::move(possible)}};
  state["printer"] = nullptr;
  if (const bench::Printer* printer = bench.far_end().printer()) {
    const std::string& paper = printer->paper().text();
    const std::size_t start =
        paper.size() > paper_shown ? paper.find('\n', paper.size() - paper_shown) + 1 : 0;
    state["printer"] = {
        {"online", printer->is_online()},
        {"buffered", printer->buffered()},
        {"paper", replace_all(escape_controls(paper.substr(start)), "\\x0C", "\f")}};
  }
}

}  // namespace

json::object state_of(Inspector& inspector, bench::Unit& unit) {
  json::object state;
  add_plc(state, unit);
  add_line(state, inspector, unit.plc().si2().profile());
  json::array names;
  for (const bench::Unit& other : inspector.bench().units())
    names.emplace_back(escape_controls(other.setup().name));
  state["plc"] = escape_controls(unit.setup().name);
  state["plcs"] = std::move(names);
  return state;
}

json::object memory_of(bench::Unit& unit, const std::string& area) {
  std::optional<plc::Address> start;
  if (plc::BlockId::parse(area)) start = plc::Address::try_parse(area + ".DW0");
  if (std::ranges::all_of(trim(area), is_letter)) start = plc::Address::try_parse(area + "0");
  if (!start) {
    throw InputError(in_quotes(area) + " is not a whole area",
                     "write MB, EB, AB, SD, T, Z, or a data block such as DB203");
  }
  const plc::Address first = *start;
  const std::string name = first.name();
  return {{"prefix", name.substr(0, name.size() - 1)},
          {"unit", first.counts_words() ? 2 : 1},
          {"hex", to_hex(first.locate(unit.plc().memory(), unit.plc().blocks()))}};
}

json::object db1_of(const bench::Unit& unit) {
  const db1::Result result = unit.plc().interpret_db1();
  const auto list = [](const std::vector<db1::Finding>& findings) {
    json::array items;
    for (const db1::Finding& finding : findings) {
      items.push_back(json::object{{"word", fmt::format("{:04X}", finding.error_word())},
                                   {"offset", finding.extent.offset},
                                   {"length", finding.extent.length},
                                   {"message", escape_controls(finding.message)},
                                   {"hint", escape_controls(finding.hint)}});
    }
    return items;
  };
  return {{"text", latin1_to_utf8(unit.plc().db1_text())},
          {"errors", list(result.errors)},
          {"warnings", list(result.warnings)}};
}

}  // namespace si2emu::inspect
