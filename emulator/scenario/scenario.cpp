#include "emulator/scenario/scenario.hpp"

#include <filesystem>
#include <limits>

#include "emulator/notation/byte_string.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/scenario/variables.hpp"
#include "emulator/scenario/yaml.hpp"
#include "emulator/unit/plc_section.hpp"

namespace si2emu::scenario {
namespace {

using bench::Node;
using Device = bench::PartnerSetup::Device;

constexpr std::string_view keys[] = {"name", "timing", "port", "si1",     "seed", "needs",
                                     "vars", "plc",    "plcs", "partner", "steps"};

bench::PartnerSetup read_partner(const Node& node) {
  bench::PartnerSetup partner{Device::pc};
  if (const Node* device = node.is_map() ? node.find("device") : &node) {
    partner.device = static_cast<Device>(
        device->as_choice("a device", {"wire", "pc", "printer", "l1-controller"}));
  }
  if (!node.is_map()) return partner;
  if (partner.device == Device::wire) node.expect_keys("the bare wire", {"device"});
  if (partner.device == Device::pc) node.expect_keys("the partner", {"device", "priority"});
  if (partner.device == Device::printer)
    node.expect_keys("the printer", {"device", "buffer", "speed", "online"});
  if (partner.device == Device::l1_controller)
    node.expect_keys("the L1 controller", {"device", "checksum"});
  if (const Node* checksum = node.find("checksum")) partner.checksum = bench::parse_flag(*checksum);
  if (const Node* buffer = node.find("buffer"))
    partner.printer.buffer = bench::parse_number(*buffer, 16, 1 << 20);
  if (const Node* speed = node.find("speed"))
    partner.printer.speed = bench::parse_number(*speed, 1, 100'000);
  if (const Node* online = node.find("online")) partner.printer.online = bench::parse_flag(*online);
  if (const Node* priority = node.find("priority")) {
    partner.options.high_priority = priority->as_choice("a priority", {"low", "high"}) == 1;
  }
  return partner;
}

std::vector<bench::PlcSetup> read_bus(const Node& node) {
  node.expect_map("the PLCs' names and settings");
  if (node.keys.empty() || node.keys.size() > drivers::l1::last_slave)
    node.refuse("a bus has 1 to 30 PLCs");
  std::vector<bench::PlcSetup> plcs;
  for (std::size_t i = 0; i < node.keys.size(); ++i) {
    if (node.keys[i].text.empty()) node.keys[i].refuse("this PLC has no name");
    bench::PlcSetup& plc = plcs.emplace_back(read_plc(node.items[i]));
    plc.name = node.keys[i].text;
    plc.span = node.keys[i].span;
  }
  return plcs;
}

// Settles what is at the far end, now that the steps are known.
void choose_partner(Scenario& scenario, bool has_app) {
  Device& device = scenario.setup.partner.device;
  const Node* written = scenario.document.find("partner");
  if ((traits_of(scenario.steps) & bench::needs_partner) != 0) {
    if (written != nullptr && device != Device::pc) {
      written->refuse("the pc.* steps need the built-in partner at the far end",
                      "remove 'partner'");
    }
    device = Device::pc;
  }
  if (has_app && device != Device::l1_controller) device = Device::wire;
}

}  // namespace

Scenario read_scenario(Node document, const LoadOptions& options) {
  if (document.is_null()) document.refuse("this scenario is empty, and so tests nothing");
  document.expect_keys("a scenario", keys);
  expand_variables(document);
  Scenario scenario{.document = std::move(document)};
  const Node& root = scenario.document;
  bench::Setup& setup = scenario.setup;
  if (root.span.source) scenario.path = root.span.source->name;

  const Node* name = root.find("name");
  scenario.name = name != nullptr ? std::string(trim(name->as_scalar("a name")))
                                  : std::filesystem::path(scenario.path).filename().string();
  if (const Node* timing = root.find("timing")) {
    setup.timing = static_cast<plc::Timing>(timing->as_choice("a timing", {"real", "fast"}));
  }
  if (const Node* port = root.find("port")) {
    scenario.port = ports::PortSpec::parse(port->as_scalar("a port"), port->span);
  }
  scenario.port = options.port.value_or(scenario.port);
  const Node* si1 = root.find("si1");
  if (si1 != nullptr) scenario.si1 = ports::PortSpec::parse(si1->as_scalar("a port"), si1->span);
  scenario.si1 = options.si1.value_or(scenario.si1);
  setup.has_si1 = si1 != nullptr || options.si1 || options.wants_si1;
  if (const Node* seed = root.find("seed")) {
    setup.seed = bench::parse_number(*seed, 0, std::numeric_limits<std::uint64_t>::max() - 1);
  }
  if (const Node* needs = root.find("needs")) {
    // Each implies APP. `conform` skips the cases that need what its APP lacks.
    for (const Node& need : needs->as_items()) {
      need.as_choice("something that a scenario can need",
                     {"app", "app-sends", "app-receives", "bcc", "256-bytes"});
    }
    scenario.needs_app = true;
  }
  for (const char* key : {"plc", "plcs"}) {
    if (const Node* section = root.find(key)) bench::limit_generated_bytes(*section);
  }
  if (const Node* plc = root.find("plc")) setup.plcs = {read_plc(*plc)};
  if (const Node* partner = root.find("partner")) setup.partner = read_partner(*partner);
  if (const Node* bus = root.find("plcs")) {
    if (root.find("plc") != nullptr)
      bus->refuse("there is both plc and plcs", "keep one of the two");
    if (setup.partner.device != Device::l1_controller) {
      bus->refuse("a bus of PLCs needs a master", "add 'partner: {device: l1-controller}'");
    }
    setup.plcs = read_bus(*bus);
  }
  if (const Node* steps = root.find("steps")) {
    scenario.steps = parse_steps(*steps, {setup, options.has_app, true, options.keeps_step_text});
  }
  choose_partner(scenario, options.has_app);
  // With nobody at the far end, app.quiet could not fail.
  const unsigned traits = traits_of(scenario.steps);
  if ((traits & bench::listens_to_app) != 0 && (traits & bench::speaks_for_pc) == 0 &&
      setup.partner.device != Device::pc) {
    scenario.needs_app = true;
  }
  return scenario;
}

void Scenario::require_a_test() const {
  if ((traits_of(steps) & bench::tests) != 0) return;
  const Node* written = document.find("steps");
  (written != nullptr ? *written : document)
      .refuse("this scenario tests nothing",
              "add a step that compares something, such as check, plc.receive or wire.expect");
}

Scenario load_scenario(const SourcePtr& source, const LoadOptions& options) {
  return read_scenario(parse_yaml(source), options);
}

}  // namespace si2emu::scenario
