#include "emulator/inspect/api/state.hpp"

#include <algorithm>

#include <boost/json/parse.hpp>
#include <boost/json/value.hpp>
#include <fmt/core.h>

#include "base/encoding.hpp"
#include "emulator/reports/trace_formats.hpp"
#include "emulator/steps/kinds.hpp"
#include "emulator/unit/description.hpp"

namespace si2emu::inspect {
namespace {

namespace json = boost::json;
using plc::Slot;

constexpr std::size_t text_shown = 16 << 10;

json::value address_of(const plc::Si2& si2, Slot slot) {
  const std::optional<db1::Location> place = si2.location(slot);
  return place ? json::value(place->name()) : nullptr;
}

json::object mailbox_of(const plc::Si2& si2, Slot slot, ByteView data, const Records& records) {
  const ByteView bytes = si2.bytes(slot);
  json::object mailbox = data_of(data, records);
  mailbox["address"] = address_of(si2, slot);
  mailbox["size"] = bytes.size();
  mailbox["memory"] = to_hex(bytes.first(std::min(bytes.size(), drivers::buffer_size + 2)));
  return mailbox;
}

json::object coordination_byte_of(const plc::Si2& si2, Slot slot) {
  const ByteView byte = si2.bytes(slot);
  json::object state{{"address", address_of(si2, slot)},
                     {"value", nullptr},
                     {"meaning", unit::describe_coordination(si2, slot)}};
  if (byte.empty()) return state;
  const db1::Location place = *si2.location(slot);
  state["address"] =
      place.in_data_block() ? fmt::format("DB{}.DL{}", place.number, place.word) : place.name();
  state["value"] = byte[0];
  state["bit7"] = si2.raised(slot);
  state["code"] = byte[0] & (slot == Slot::kbs ? si2.profile().kbs : si2.profile().kbe).error_bits;
  return state;
}

json::object input_buffer_of(const plc::Si2& si2, const Records& records) {
  json::array entries;
  for (const plc::Delivery& entry : si2.input_buffer().entries()) {
    json::object item = data_of(entry.message.data, records);
    item["code"] = entry.code;
    item["meaning"] = si2.profile().kbe.describe(entry.code);
    entries.push_back(std::move(item));
  }
  const drivers::Room room = si2.input_buffer().room();
  return {{"bytes", drivers::buffer_size - room.bytes},
          {"telegrams", drivers::buffer_telegrams - room.telegrams},
          {"entries", std::move(entries)}};
}

void add_plc(json::object& state, unit::Unit& unit) {
  plc::Plc& plc = unit.plc();
  const plc::Si2& si2 = plc.si2();
  const Records& records = *unit.setup().records;
  state["mode"] = mode_name(plc.mode());
  state["stop_cause"] = escape_controls(plc.stop_cause());
  state["driver"] = si2.profile().name;
  state["line"] = si2.profile().line.name();
  json::object settings;
  for (const auto& [name, value] : si2.profile().settings) settings[name] = value;
  state["settings"] = std::move(settings);
  state["caveat"] = si2.profile().caveat;
  state["program"] = unit::describe_program(unit.setup());
  state["stop_details"] = plc.stop_details();
  state["held"] = unit.cpu().is_held();
  state["has_mailboxes"] = si2.profile().has_mailboxes;
  state["has_input_buffer"] = si2.profile().has_mailboxes && si2.profile().buffered;
  state["send_mailbox"] = mailbox_of(si2, Slot::send_mailbox, unit::data_to_send(si2), records);
  state["receive_mailbox"] =
      mailbox_of(si2, Slot::receive_mailbox, unit.mailboxes().last_data(), records);
  state["kbs"] = coordination_byte_of(si2, Slot::kbs);
  state["kbe"] = coordination_byte_of(si2, Slot::kbe);
  state["input_buffer"] = input_buffer_of(si2, records);
  state["inputs"] = to_hex(plc.memory().range(plc::map::inputs, plc::map::image_bytes));
  state["outputs"] = to_hex(plc.memory().range(plc::map::outputs, plc::map::image_bytes));
  json::array blocks;
  for (const plc::BlockId id : plc.blocks().directory()) blocks.emplace_back(id.name());
  state["blocks"] = std::move(blocks);
}

json::array lines_of(bench::Bench& bench) {
  constexpr Word slave_number =
      plc::map::system_word(db1::system_data::first_word) + db1::system_data::slave_number;
  json::array lines;
  for (const bench::LineSetup& line : bench.setup().lines) {
    json::array stations;
    for (const bench::Connection& connection : line.plcs) {
      const unit::Unit& unit = bench.units()[connection.plc];
      if (!line.is_bus || unit.setup().name.empty()) continue;
      stations.push_back(json::object{{"name", escape_controls(unit.setup().name)},
                                      {"address", unit.plc().memory()[slave_number]}});
    }
    lines.push_back(json::object{{"name", line.names.line},
                                 {"near", escape_controls(line.names.near)},
                                 {"far", escape_controls(line.names.far)},
                                 {"is_tagged", line.names.is_tagged},
                                 {"is_serial", !line.is_shared_memory},
                                 {"stations", std::move(stations)}});
  }
  return lines;
}

void add_lines(json::object& state, Inspector& inspector, std::size_t plc) {
  bench::Bench& bench = inspector.bench();
  state["port"] = nullptr;
  for (const live::PortBridge& bridge : inspector.live().bridges()) {
    state[bench.setup().lines[bridge.line_index()].key] = escape_controls(bridge.port().address());
  }
  line::Line& main = bench.line();
  state["client"] = bench.far_end().has_client();
  state["ends"] = json::array{escape_controls(main.cable().names->near),
                              escape_controls(main.cable().names->far)};
  state["lines"] = lines_of(bench);
  line::End& end = inspector.end_of(plc);
  if (!state.contains("line")) state["line"] = end.outgoing().format().name();
  json::object counts;
  for (const auto& [name, counter] : drivers::counters) counts[name] = end.counted(counter);
  state["counters"] = std::move(counts);
  json::array armed;
  for (line::Line& line : bench.lines()) {
    for (const line::Fault& fault : line.cable().faults.armed()) armed.emplace_back(fault.name);
  }
  json::array possible;
  // Shared memory has no characters that a fault could hit.
  if (const drivers::Station* station = main.near_end().station();
      station != nullptr && !bench.setup().lines[bench::main_line].is_shared_memory) {
    for (const std::string_view name : steps::fault_kinds(station->speaks()))
      possible.emplace_back(name);
  }
  state["faults"] = {{"armed", std::move(armed)}, {"possible", std::move(possible)}};
}

json::array findings_of(bench::Bench& bench) {
  json::array findings;
  for (line::Line& line : bench.lines()) {
    for (const line::Finding& finding : line.probe().findings()) {
      const drivers::Rule& rule = *finding.rule;
      findings.push_back(json::object{{"rule", rule.name},
                                      {"severity", rule.is_error() ? "error" : "warning"},
                                      {"by", "pc"},
                                      {"line", line.cable().names->line},
                                      {"time", to_seconds(finding.time)},
                                      {"count", finding.count},
                                      {"message", escape_controls(finding.message)},
                                      {"consequence", finding.consequence()},
                                      {"remedy", finding.remedy()}});
    }
  }
  return findings;
}

std::string last_lines_of(std::string_view text) {
  const std::size_t start =
      text.size() > text_shown ? text.find('\n', text.size() - text_shown) + 1 : 0;
  return replace_all(escape_controls(text.substr(start)), "\\x0C", "\f");
}

json::object device_of(const bench::DeviceSetup& setup, const bench::Device& device) {
  const bench::DeviceState state = device.state();
  json::object settings;
  for (const auto& [name, value] : state.settings) settings[name] = value;
  json::array values;
  for (std::size_t index = 0; index < setup.values().size(); ++index) {
    const bench::ValueInfo& info = setup.values()[index];
    if (!info.is_listed) continue;
    values.push_back(json::object{{"name", info.name},
                                  {"value", device.read(index)},
                                  {"writable", info.is_writable},
                                  {"meaning", info.meaning}});
  }
  json::array buttons;
  for (const auto& [label, command] : state.buttons)
    buttons.push_back(json::object{{"label", label}, {"command", command}});
  json::object object{{"name", setup.name()},
                      {"settings", std::move(settings)},
                      {"values", std::move(values)},
                      {"buttons", std::move(buttons)},
                      {"text", nullptr}};
  if (!state.text_name.empty())
    object["text"] = {{"name", state.text_name}, {"content", last_lines_of(state.text)}};
  return object;
}

// The field `printer` is older than `devices`, and stays for those who read it.
json::value printer_field(bench::Bench& bench) {
  const std::optional<bench::DeviceValue> online = bench.setup().find_value("printer.online");
  if (!online) return nullptr;
  const bench::Device& device = *bench.devices()[online->device];
  return {{"online", device.read(online->value) != 0},
          {"buffered", device.read(bench.setup().find_value("printer.buffered")->value)},
          {"paper", last_lines_of(device.state().text)}};
}

}  // namespace

json::object data_of(ByteView data, const Records& records) {
  json::object object{
      {"length", data.size()}, {"hex", to_hex(data)}, {"text", latin1_to_utf8(chars_of(data))}};
  if (const std::optional<Fields> fields = records.read(data)) {
    const json::value members = json::parse("{" + reports::fields_as_json(*fields) + "}");
    object.insert(members.as_object().begin(), members.as_object().end());
  }
  return object;
}

json::object state_of(Inspector& inspector, std::size_t plc) {
  bench::Bench& bench = inspector.bench();
  json::object state;
  if (!bench.units().empty()) add_plc(state, bench.units()[plc]);
  add_lines(state, inspector, plc);
  json::array devices;
  for (std::size_t i = 0; i < bench.devices().size(); ++i) {
    if (bench.devices()[i]->is_present())
      devices.push_back(device_of(*bench.setup().devices[i], *bench.devices()[i]));
  }
  state["devices"] = std::move(devices);
  state["findings"] = findings_of(bench);
  state["printer"] = printer_field(bench);
  json::array names;
  for (const unit::PlcSetup& other : bench.setup().plcs)
    names.emplace_back(escape_controls(other.name));
  state["plc"] = names.empty() ? "" : names[plc];
  state["plcs"] = std::move(names);
  return state;
}

json::object memory_of(unit::Unit& unit, const std::string& area) {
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

json::object db1_of(const unit::Unit& unit) {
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
