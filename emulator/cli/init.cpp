#include "base/encoding.hpp"
#include "emulator/bench/bench.hpp"
#include "emulator/cli/commands.hpp"
#include "emulator/cli/new_file.hpp"
#include "emulator/cli/terminal.hpp"
#include "emulator/notation/byte_string.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/scenario/yaml_writer.hpp"
#include "emulator/step5/db1_source.hpp"
#include "emulator/unit/description.hpp"

namespace si2emu::cli {
namespace {

using plc::Slot;

constexpr std::string_view advice =
    "#\n"
    "# As it stands, the built-in partner plays the PC:   si2emu run FILE\n"
    "# To test your program, remove the pc.* steps, and:  si2emu run FILE -- APP {port}\n"
    "# Or name it here, with what it stores, and then:    si2emu stress FILE\n"
    "#   app: [./APP, \"{port}\", \"{tmp}/results.txt\"]\n"
    "#   outcome: {file: \"{tmp}/results.txt\"}\n";

Node starter_steps(const plc::Si2& si2) {
  const drivers::Sample sample = si2.protocol().sample();
  const Node data = spell_bytes(sample.data);
  const auto has = [&](Slot slot) { return !si2.bytes(slot).empty(); };
  Node steps = Node::list({Node::map({{"check", Node::map({{"mode", Node::scalar("RUN")}})}})});
  if (has(Slot::kbe) && has(Slot::receive_mailbox) && !sample.for_printer) {
    steps.items.push_back(Node::map({{"pc.send", data}}));
    Node& receive = steps.items.emplace_back(Node::map({{"plc.receive", data}}));
    if (sample.code != drivers::ok) receive.set("code", spell_code(sample.code));
  }
  if (has(Slot::kbs) && has(Slot::send_mailbox)) {
    steps.items.push_back(Node::map({{"plc.send", data}}));
    if (!sample.for_printer) steps.items.push_back(Node::map({{"pc.receive", data}}));
    steps.items.push_back(Node::map({{"plc.sent", Node::scalar("ok")}}));
  }
  return steps;
}

std::string starter(const db1::Text& db1) {
  bench::Setup setup;
  setup.plcs.front().db1 = db1;
  line::Trace trace;
  bench::Bench bench(setup, trace);
  const plc::Si2& si2 = bench.units().front().plc().si2();

  std::string text;
  const std::string table = tabulate(unit::describe_interface(si2));
  for (const std::string_view line : split(table, '\n')) {
    if (!line.empty()) text.append("#").append(line.substr(1)).append("\n");
  }
  Node document =
      Node::map({{"name", Node::scalar("A first exchange with the PLC")},
                 {"plc", Node::map({{"db1", Node::scalar(latin1_to_utf8(db1.characters))}})}});
  if (si2.protocol().sample().for_printer) document.set("partner", Node::scalar("printer"));
  document.set("steps", starter_steps(si2));
  return text.append(advice).append(scenario::write_yaml(document));
}

}  // namespace

int init(const InitOptions& options) {
  const std::string text =
      starter(db1::read_text(options.db1.empty() ? make_source("DB1", built_in_db1)
                                                 : step5::load_db1_source(options.db1)));
  if (options.output.empty()) {
    print(text);
    return success;
  }
  if (!write_new_file(options.output, text)) throw InputError(options.output + " exists already");
  return success;
}

}  // namespace si2emu::cli
