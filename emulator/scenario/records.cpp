#include "emulator/scenario/records.hpp"

#include "emulator/bench/bench.hpp"
#include "emulator/notation/files.hpp"
#include "emulator/scenario/yaml.hpp"

namespace si2emu::scenario {
namespace {

using plc::Slot;

void check_rules(const unit::PlcSetup& plc) {
  for (const unit::Rule& rule : plc.rules) {
    if (rule.on && !rule.on->named_records().empty())
      plc.require_room(Slot::receive_mailbox, rule.on->least_size(), rule.span);
    for (const std::optional<Template>& message : rule.messages) {
      if (message && message->names_record())
        plc.require_room(Slot::send_mailbox, message->least_size(), rule.span);
    }
  }
}

}  // namespace

RecordsPtr read_records(const Node& node) {
  if (!node.is_scalar()) return std::make_shared<const Records>(Records::parse(node));
  const Node file = parse_yaml(load_named_source(node));
  return std::make_shared<const Records>(
      Records::parse(file.find("records") != nullptr ? *file.find("records") : file));
}

RecordsPtr load_records(const SourcePtr& source) {
  const Node file = parse_yaml(source);
  file.expect_map("records by their names");
  return read_records(file.find("records") != nullptr ? *file.find("records") : file);
}

// Only a PLC that has started knows its mailboxes.
void measure_mailboxes(bench::Setup& setup) {
  if (setup.records->all().empty()) return;
  line::Trace trace;
  bench::Bench bench(setup, trace);
  for (std::size_t index = 0; index < setup.plcs.size(); ++index) {
    const plc::Si2& si2 = bench.units()[index].plc().si2();
    for (const Slot mailbox : {Slot::send_mailbox, Slot::receive_mailbox}) {
      const std::size_t size = si2.bytes(mailbox).size();
      const std::size_t header = unit::header_size(si2, mailbox);
      setup.plcs[index].room[mailbox] =
          size > header ? std::min(size - header, drivers::buffer_size) : drivers::buffer_size;
    }
    check_rules(setup.plcs[index]);
  }
}

}  // namespace si2emu::scenario
