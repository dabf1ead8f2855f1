#include "emulator/inspect/api/views.hpp"

#include <fmt/core.h>

#include "emulator/notation/values.hpp"
#include "emulator/reports/report.hpp"
#include "emulator/steps/messages.hpp"
#include "emulator/unit/description.hpp"
#include "emulator/unit/mailbox_view.hpp"
#include "emulator/unit/program_view.hpp"

namespace si2emu::inspect {
namespace {

using plc::Slot;
using Context = View::Context;

std::string show_status(const Context& context) {
  bench::Bench& bench = context.inspector.bench();
  Rows rows;
  if (!bench.units().empty()) {
    const plc::Plc& plc = context.unit().plc();
    rows.emplace_back("mode", mode_name(plc.mode()));
    if (!plc.stop_cause().empty()) rows.emplace_back("cause", plc.stop_cause());
    if (!plc.stop_details().empty()) rows.emplace_back("at that stop", plc.stop_details());
    if (context.unit().cpu().is_held())
      rows.emplace_back("held", "'scan' runs one cycle, and 'scan free' lets it go");
  }
  for (const live::PortBridge& bridge : context.inspector.live().bridges()) {
    rows.emplace_back(bench.setup().lines[bridge.line_index()].key,
                      bridge.port().address() + (bench.far_end(bridge.line_index()).has_client()
                                                     ? ", with a client"
                                                     : ", without a client"));
  }
  if (!bench.units().empty()) {
    rows.emplace_back("program", unit::describe_program(context.unit().setup()));
    for (auto& row : unit::describe_interface(context.unit().plc().si2()))
      rows.push_back(std::move(row));
  }
  return tabulate(rows) + describe_devices(bench);
}

std::string show_values(const Context& context) {
  bench::Bench& bench = context.inspector.bench();
  const std::string part = context.arguments.empty() ? "" : to_lower(context.arguments[0]);
  Rows rows;
  for (std::size_t device = 0; device < bench.devices().size(); ++device) {
    const std::vector<bench::ValueInfo>& values = bench.setup().devices[device]->values();
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (values[i].name.find(part) == std::string::npos || (part.empty() && !values[i].is_listed))
        continue;
      rows.emplace_back(values[i].name, fmt::format("{:6}  {}", bench.devices()[device]->read(i),
                                                    values[i].meaning));
    }
  }
  if (rows.empty())
    throw InputError(part.empty() ? "no device has any values" : "no value has that in its name");
  return tabulate(rows);
}

std::string show_mailboxes(const Context& context) {
  const plc::Si2& si2 = context.unit().plc().si2();
  const auto side = [&](std::string_view title, Slot mailbox, std::string_view byte_name,
                        Slot byte) {
    const auto place = [&](Slot slot) {
      return si2.location(slot) ? si2.location(slot)->name() : "not set";
    };
    const ByteView value = si2.bytes(byte);
    return fmt::format("{} mailbox, {}\n{}  {} {} = {}H: {}\n", title, place(mailbox),
                       unit::show_mailbox(context.unit(), mailbox), byte_name, place(byte),
                       value.empty() ? "--" : to_hex(value.first(1)),
                       unit::describe_coordination(si2, byte));
  };
  return side("Send", Slot::send_mailbox, "KBS", Slot::kbs) +
         side("Receive", Slot::receive_mailbox, "KBE", Slot::kbe);
}

std::string show_buffer(const Context& context) {
  const plc::Si2& si2 = context.unit().plc().si2();
  const drivers::Room room = si2.input_buffer().room();
  std::string text =
      fmt::format("The input buffer holds {} of 100 telegrams, and {} of 1024 bytes.\n",
                  drivers::buffer_telegrams - room.telegrams, drivers::buffer_size - room.bytes);
  int position = 0;
  for (const plc::Delivery& entry : si2.input_buffer().entries()) {
    text += fmt::format("  {:3}  {}\n", ++position,
                        unit::describe(entry, si2.profile().kbe, *context.unit().setup().records));
  }
  return text;
}

std::string show_system_data(const Context& context) {
  Rows rows;
  for (int number = db1::system_data::first_word; number <= db1::system_data::last_word; ++number) {
    rows.emplace_back(
        fmt::format("SD{}  {:04X}", number,
                    context.unit().plc().memory().word(plc::map::system_word(number))),
        unit::system_word_meaning(number));
  }
  return tabulate(rows);
}

std::string show_data_block(const Context& context) {
  if (context.arguments.empty())
    throw InputError("which data block?", "write for example: db 203 KH");
  const std::string& name = context.arguments[0];
  const std::optional<plc::BlockId> id =
      plc::BlockId::parse(is_digit(name[0]) ? "DB" + name : name);
  if (!id || !context.unit().plc().blocks().exists(*id))
    throw InputError("there is no block " + in_quotes(name));
  const std::size_t format =
      Node::scalar(context.arguments.size() > 1 ? context.arguments[1] : "KH")
          .as_choice("a format", {"kh", "kf", "kc", "ky", "km"});
  const std::size_t words_per_row = std::array<std::size_t, 5>{8, 8, 24, 8, 4}[format];
  const ByteView body = context.unit().plc().blocks().body(*id);
  const std::size_t used = (chars_of(body).find_last_not_of('\0') + 2) / 2;
  std::string text = fmt::format("{}, {}", id->name(), count_of(body.size() / 2, "word"));
  for (std::size_t index = 0; index < body.size() / 2; ++index) {
    if (index % words_per_row == 0 && index >= std::max<std::size_t>(used, 1))
      return text + "\n  The rest is zero.\n";
    if (index % words_per_row == 0) text += fmt::format("\n  {:4}: ", index);
    const Word word = word_at(body, 2 * index);
    const std::string forms[] = {fmt::format(" {:04X}", word),
                                 fmt::format(" {:+6}", static_cast<std::int16_t>(word)),
                                 to_dotted_text(body.subspan(2 * index, 2)),
                                 fmt::format(" {:3},{:<3}", high_byte(word), low_byte(word)),
                                 fmt::format("  {:08b} {:08b}", high_byte(word), low_byte(word))};
    text += forms[format];
  }
  return text + "\n";
}

std::string show_db1(const Context& context) {
  const plc::Plc& plc = context.unit().plc();
  const db1::Text text = db1::text_in_memory(plc.db1_text());
  const db1::Result result = plc.interpret_db1();
  std::string shown = text.source->text + "\n";
  for (const auto* findings : {&result.errors, &result.warnings}) {
    for (const db1::Finding& finding : *findings) shown += render(text.diagnose(finding));
  }
  return shown;
}

std::string show_images(const Context& context) {
  const plc::Memory& memory = context.unit().plc().memory();
  const auto bits_set = [&](char letter, Word start) {
    std::vector<std::string> names;
    for (std::size_t bit = 0; bit < 8 * plc::map::image_bytes; ++bit) {
      if ((memory[start + bit / 8] >> bit % 8 & 1) != 0)
        names.push_back(
            with_symbol(context.unit().setup(), fmt::format("{}{}.{}", letter, bit / 8, bit % 8)));
    }
    return names.empty() ? "none" : join(names, " ");
  };
  return tabulate({{"inputs that are on", bits_set('E', plc::map::inputs)},
                   {"outputs that are on", bits_set('A', plc::map::outputs)}});
}

std::string show_cross_reference(const Context& context) {
  const step5::SymbolTable& symbols = context.unit().setup().program->symbols;
  std::vector<step5::Use> uses = cross_reference(context.unit());
  // An operand or a symbol may have blanks in it.
  if (!context.arguments.empty())
    uses = uses_of(join(context.arguments, " "), std::move(uses), symbols);
  return uses.empty() ? "no statement uses it\n" : list_uses(uses, symbols);
}

std::string show_trace(const Context& context) {
  const std::vector<line::Event> events = fold_idle_frames(context.inspector.bench().trace());
  const std::size_t count =
      context.arguments.empty()
          ? 20
          : parse_number(Node::scalar(context.arguments[0]), 1, line::Trace::max_events);
  std::string text;
  for (std::size_t i = events.size() - std::min(count, events.size()); i < events.size(); ++i)
    text += format_event(events[i]) + "\n";
  return text;
}

std::string show_counters(const Context& context) {
  const line::End& end = context.inspector.end_of(context.inspector.plc_named(context.plc));
  Rows rows;
  for (const auto& [name, counter] : drivers::counters)
    rows.emplace_back(name, std::to_string(end.counted(counter)));
  return tabulate(rows);
}

std::string show_findings(const Context& context) {
  std::string text;
  for (line::Line& line : context.inspector.bench().lines()) {
    for (const line::Finding& finding : line.probe().findings())
      text += reports::headline(finding) + reports::advice(finding);
  }
  return text.empty() ? "no findings\n" : text;
}

std::string show_paper(const Context& context) {
  for (const auto& device : context.inspector.bench().devices()) {
    const bench::DeviceState state = device->state();
    if (!state.text_name.empty()) return replace_all(std::string(state.text), "\f", "\n") + "\n";
  }
  throw InputError("no device puts out text", "serve --paper FILE plugs a printer in");
}

std::string watch(const Context& context) {
  if (context.arguments.empty())
    throw InputError("which address?", "write for example: watch MB100");
  const bench::Setup& setup = context.inspector.bench().setup();
  std::string text;
  for (const std::string& word : context.arguments) {
    const steps::Place place =
        steps::Place::parse(Node::scalar(word), setup, context.inspector.plc_named(context.plc));
    context.inspector.watch(place);
    text += "watching " + place.name(setup) + "\n";
  }
  return text;
}

std::string unwatch(const Context& context) {
  context.inspector.unwatch_all();
  return "";
}

std::string reset(const Context& context) {
  context.inspector.reset();
  return "";
}

constexpr View all_views[] = {
    {"status", "", "The mode, the cause of a stop, the driver and its settings", show_status},
    {"mailboxes", "", "Both mailboxes and coordination bytes", show_mailboxes},
    {"buffer", "", "What waits in the input buffer", show_buffer},
    {"system", "", "System data words 46-63, with their meanings", show_system_data},
    {"db", "N [KH|KF|KC|KY|KM]", "A data block", show_data_block},
    {"db1", "", "DB1, with its errors", show_db1},
    {"io", "", "Inputs and outputs", show_images},
    {"xref", "[OPERAND]", "The statements that use an operand or a block", show_cross_reference},
    {"values", "[TEXT]", "The devices' values, or those with this in their name", show_values},
    {"trace", "[N]", "The latest traffic", show_trace},
    {"stats", "", "The counters of tries, NAKs and timeouts", show_counters},
    {"findings", "", "The rules that the PC has broken, and what to change", show_findings},
    {"paper", "", "What a device has printed", show_paper},
    {"watch", "ADDR...", "Shows each change among the traffic", watch},
    {"unwatch", "", "Ends all watches", unwatch},
    {"reset", "", "Back to the state at start", reset},
};

}  // namespace

std::string describe_devices(bench::Bench& bench) {
  std::string text;
  for (std::size_t i = 0; i < bench.devices().size(); ++i) {
    const bench::Device& device = *bench.devices()[i];
    if (device.is_present())
      text += bench.setup().devices[i]->name() + ":\n" + tabulate(device.state().settings);
  }
  return text;
}

std::span<const View> views() { return all_views; }

}  // namespace si2emu::inspect
