#include "emulator/cli/serve_scenario.hpp"

#include "emulator/cli/output_guard.hpp"
#include "emulator/notation/files.hpp"
#include "emulator/scenario/yaml.hpp"

namespace si2emu::cli {
namespace {

// A client that asks for a data block should find one, beside those of the built-in DB1.
Node blocks_to_serve() {
  Node blocks = Node::map();
  for (int number = 2; number <= 32; ++number)
    blocks.set("DB" + std::to_string(number), Node::scalar("256"));
  for (const char* mailbox : {"DB202", "DB203", "DB204"}) blocks.set(mailbox, Node::scalar("513"));
  return blocks;
}

void apply_plc_options(const ServeOptions& options, Node& document) {
  Node plc = document.find("plc") != nullptr ? *document.find("plc") : Node::map();
  if (plc.is_null()) plc = Node::map();
  const bool is_built_in = options.file.empty() && options.db1.empty() && options.program.empty() &&
                           options.device.empty();
  if (is_built_in) plc.set("db1", Node::scalar(built_in_db1));
  if ((is_built_in && !options.rk512) || options.echo) plc.set("echo", Node::scalar("true"));
  if (options.rk512) plc.set("rk512", Node::scalar("true"));
  if (is_built_in && options.rk512) plc.set("blocks", blocks_to_serve());
  if (!options.db1.empty()) {
    plc.erase("db1");
    plc.set("db1_file", Node::scalar(options.db1));
  }
  if (!options.program.empty()) {
    Node files = Node::list();
    for (const std::string& file : options.program) files.items.push_back(Node::scalar(file));
    plc.set("program", std::move(files));
  }
  if (!options.language.empty()) plc.set("language", Node::scalar(options.language));
  if (!options.cycle.empty()) plc.set("cycle", Node::scalar(options.cycle));
  if (!plc.keys.empty()) document.set("plc", std::move(plc));
}

void apply_line_options(const ServeOptions& options, Node& document) {
  if (!options.paper.empty() && document.find("partner") == nullptr)
    document.set("partner", Node::scalar("printer"));
  if (!options.device.empty()) {
    if (document.find("device") != nullptr)
      throw InputError("the scenario has a device already", "leave --device out");
    document.set("device", Node::scalar(options.device));
  }
  if (options.fast) document.set("timing", Node::scalar("fast"));
  if (!options.port.empty()) document.set("port", Node::scalar(options.port));
  if (!options.delivery.empty()) document.set("delivery", Node::scalar(options.delivery));
  if (!options.si1.empty()) document.set("si1", Node::scalar(options.si1));
}

}  // namespace

scenario::Scenario scenario_to_serve(const ServeOptions& options) {
  Node document =
      options.file.empty() ? Node::map() : scenario::parse_yaml(load_source(options.file));
  document.expect_map("a scenario");
  std::vector<std::string> inputs = files_named_in(document);
  apply_plc_options(options, document);
  apply_line_options(options, document);
  scenario::Scenario scenario =
      scenario::read_scenario(std::move(document), {.keeps_step_text = true});
  guard_outputs(
      {{"--trace", options.trace.json}, {"--pcap", options.trace.pcap}, {"--paper", options.paper}},
      [&] {
        for (std::string& file : files_named_in(scenario.document))
          inputs.push_back(std::move(file));
        inputs.push_back(options.file);
        return inputs;
      });
  return scenario;
}

}  // namespace si2emu::cli
