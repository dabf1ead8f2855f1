#include "emulator/scenario/wiring.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/devices/registry.hpp"
#include "emulator/notation/byte_string.hpp"
#include "emulator/unit/plc_section.hpp"

namespace si2emu::scenario {
namespace {

using devices::DeviceKind;
using devices::Role;

constexpr std::string_view bare_wire = "wire";
constexpr Choice<bench::Delivery> deliveries[] = {{"uart", bench::Delivery::uart},
                                                  {"bytes", bench::Delivery::bytes},
                                                  {"burst", bench::Delivery::burst}};

const DeviceKind& default_partner() { return devices::device_kinds().front(); }

// The key that names the kind, in a device's mapping.
std::string_view kind_key(Role role) { return role == Role::alone ? "kind" : "device"; }

std::vector<std::string_view> kind_names(Role role) {
  std::vector<std::string_view> names;
  if (role == Role::partner) names.push_back(bare_wire);
  for (const DeviceKind& kind : devices::device_kinds()) {
    if (role == Role::partner || kind.works_alone) names.push_back(kind.name);
  }
  return names;
}

// Null for the bare wire.
const DeviceKind* kind_named(std::string_view name) {
  for (const DeviceKind& kind : devices::device_kinds()) {
    if (kind.name == name) return &kind;
  }
  return nullptr;
}

Keys device_keys(std::string_view name, Role role) {
  const DeviceKind* kind = kind_named(name);
  Keys keys{{kind_key(role), shape::words({name}), "", kind != &default_partner()}};
  if (kind != nullptr) keys.insert(keys.end(), kind->keys.begin(), kind->keys.end());
  return keys;
}

Shape device_shape(Role role) {
  std::vector<Shape> forms{
      shape::named(role == Role::alone ? "lone_device" : "device", shape::words(kind_names(role)))};
  for (const std::string_view name : kind_names(role))
    forms.push_back(shape::mapping(device_keys(name, role)));
  return shape::either(std::move(forms));
}

// Null for the bare wire.
const DeviceKind* read_kind(const Node& node, Role role) {
  const std::vector<std::string_view> names = kind_names(role);
  const Node* written = node.is_map() ? node.find(kind_key(role)) : &node;
  if (written == nullptr && role == Role::alone)
    node.refuse("this device has no kind", fmt::format("add 'kind: {}'", names.front()));
  const std::string_view name =
      written == nullptr
          ? default_partner().name
          : names[written->as_choice(role == Role::alone ? "a device that works alone" : "a device",
                                     names)];
  const DeviceKind* kind = kind_named(name);
  if (node.is_map())
    expect_keys(node, kind != nullptr ? kind->description : "the bare wire",
                device_keys(name, role));
  return kind;
}

void add_device(bench::Setup& setup, const devices::DeviceSetupPtr& device) {
  setup.devices.push_back(device);
  device->arrange(setup);
}

std::vector<unit::PlcSetup> read_named_plcs(const Node& node, const RecordsPtr& records) {
  node.expect_map("the PLCs' names and settings");
  constexpr std::size_t most = 30;
  if (node.keys.empty() || node.keys.size() > most)
    node.refuse(fmt::format("a bus has 1 to {} PLCs", most));
  std::vector<unit::PlcSetup> plcs;
  for (std::size_t i = 0; i < node.keys.size(); ++i) {
    if (node.keys[i].text.empty()) node.keys[i].refuse("this PLC has no name");
    unit::PlcSetup& plc = plcs.emplace_back(unit::read_plc(node.items[i], records));
    plc.name = node.keys[i].text;
    plc.span = node.keys[i].span;
  }
  return plcs;
}

void join_two_plcs(bench::Setup& setup) {
  bench::LineSetup& line = setup.lines[bench::main_line];
  line.names.near = setup.plcs[0].name;
  line.names.far = setup.plcs[1].name;
  line.plcs.push_back({1, line::Direction::from_far});
  line.port.reset();
  line.starts_occupied = true;
  // Two stand-ins could answer each other for ever without any time passing.
  if (setup.plcs[0].has_stand_in() && setup.plcs[1].has_stand_in()) line.fast_character_time = 10us;
}

void read_several_plcs(const Node& plcs, const Node* partner, bench::Setup& setup) {
  setup.plcs = read_named_plcs(plcs, setup.records);
  if (partner == nullptr && setup.plcs.size() == 2) return join_two_plcs(setup);
  const DeviceKind* kind = partner != nullptr ? read_kind(*partner, Role::partner) : nullptr;
  if (kind != nullptr && kind->takes_several_plcs)
    return add_device(setup, kind->read(*partner, Role::partner));
  std::vector<std::string> masters;
  for (const DeviceKind& other : devices::device_kinds()) {
    if (other.takes_several_plcs)
      masters.push_back(fmt::format("'partner: {{device: {}}}'", other.name));
  }
  plcs.refuse("a bus of PLCs needs a master",
              "write " + join(masters, " or ") + "; only two PLCs need no partner");
}

// The default partner is there even when it is not asked for, so that the API can call on it.
void read_partner(const Node* partner, bool has_app, bench::Setup& setup) {
  const DeviceKind* kind = partner != nullptr ? read_kind(*partner, Role::partner) : nullptr;
  const devices::DeviceSetupPtr device =
      kind != nullptr ? kind->read(*partner, Role::partner) : nullptr;
  const bool is_wanted = kind != nullptr && !(has_app && kind->stands_in_for_app);
  add_device(setup, is_wanted || kind == &default_partner()
                        ? device
                        : default_partner().read({}, Role::partner));
  if (is_wanted && kind == &default_partner()) setup.lines[bench::main_line].starts_occupied = true;
}

std::optional<PortSpec> read_port(const Node* node, const std::optional<PortSpec>& given) {
  if (node == nullptr) return given;
  return given.value_or(PortSpec::parse(node->as_scalar("a port"), node->span));
}

void read_ports(const Node& scenario, const LoadOptions& options, const AppSetup* app,
                bench::Setup& setup) {
  if (const std::optional<PortSpec> port = read_port(scenario.find("port"), options.port)) {
    std::optional<PortSpec>& main = setup.lines[bench::main_line].port;
    if (!main)
      scenario.find("plcs")->refuse("these PLCs are joined to each other, so there is no port",
                                    "leave the port out");
    main = port;
  }
  const std::optional<PortSpec> si1 = read_port(scenario.find("si1"), options.si1);
  if (!si1 && !(app != nullptr && app->mentions("{si1}"))) return;
  if (setup.plcs.empty()) scenario.find("device")->refuse("without a PLC there is no SI1");
  setup.lines.push_back({.key = "si1",
                         .names = {.line = "SI1", .near = "PLC", .far = "PC", .is_tagged = true},
                         .port = si1.value_or(PortSpec{}),
                         .plcs = {{.is_programmer_port = true}},
                         .seed_offset = 2});
}

void check_kind_of_port(const Node& scenario, const bench::LineSetup& line) {
  if (!line.port || (line.port->kind == PortSpec::Kind::mmap) == line.is_shared_memory) return;
  const Node* written = scenario.find(line.key);
  const Node& place = written != nullptr ? *written : scenario;
  if (line.is_shared_memory)
    place.refuse("this device has no serial line", "its port must be mmap or mmap:PATH");
  place.refuse("mmap is for a device with shared memory", "a serial line needs a port such as pty");
}

void read_delivery(const Node& delivery, bench::Setup& setup) {
  setup.delivery = parse_choice(delivery, "a way of delivery", deliveries);
  if (setup.delivery != bench::Delivery::bytes) return;
  // Characters that take no time would reach the client together all the same.
  for (bench::LineSetup& line : setup.lines) {
    if (line.port) line.fast_character_time = 1ms;
  }
}

// An emulated station must never answer in APP's place, so its line gets no port.
void leave_app_the_free_lines(const Node& scenario, const AppSetup& app, bench::Setup& setup) {
  for (bench::LineSetup& line : setup.lines) {
    if (line.port && app.system != AppSystem::native)
      line.port = PortSpec::parse(app.system == AppSystem::wine ? "pty" : "tcp:0");
    if (line.starts_occupied) line.port.reset();
    // DOSBox would hide the loss from its program.
    line.can_lose_port = line.port && line.port->kind != PortSpec::Kind::serial &&
                         !line.is_shared_memory && app.system != AppSystem::dosbox;
  }
  if (std::ranges::any_of(setup.lines, [](const auto& line) { return line.port.has_value(); }))
    return;
  const Node* partner = scenario.find("partner");
  (partner != nullptr ? partner : scenario.find("plcs"))
      ->refuse("both ends of the cable are emulated, so there is no port for APP",
               "run this scenario without APP, or give APP the programmer port with {si1}");
}

}  // namespace

Keys wiring_keys() {
  return {{"plc", unit::plc_shape(), "The PLC."},
          {"plcs", shape::pairs(unit::plc_shape()),
           "Several PLCs by name: two on one cable, or more on a bus."},
          {"device", device_shape(Role::alone), "A device in place of the PLC."},
          {"partner", device_shape(Role::partner), "What is at the far end of the PLC's cable."},
          {"port", shape::text(),
           "pty, pty:LINK, tcp:[HOST:]PORT, connect:HOST:PORT, rfc2217:[HOST:]PORT, serial:DEVICE "
           "or mmap:PATH."},
          {"si1", shape::text(), "A port for SI1, the programmer's interface."},
          {"delivery", shape::choice(deliveries),
           "How a client gets characters: in groups of up to 8, one by one, or each burst whole."}};
}

void read_wiring(const Node& scenario, const LoadOptions& options, const AppSetup* app,
                 bench::Setup& setup) {
  const Node* plc = scenario.find("plc");
  const Node* plcs = scenario.find("plcs");
  const Node* partner = scenario.find("partner");
  if (plc != nullptr && plcs != nullptr)
    plcs->refuse("there is both plc and plcs", "keep one of the two");
  if (const Node* section = plc != nullptr ? plc : plcs)
    limit_generated_bytes(*section, *setup.records);

  if (const Node* device = scenario.find("device")) {
    if (plc != nullptr || plcs != nullptr || partner != nullptr) {
      device->refuse("a device stands in place of the PLC and its partner",
                     "to put it on the PLC's cable, write 'partner: {device: KIND}'");
    }
    setup.plcs.clear();
    setup.lines[bench::main_line].plcs.clear();
    add_device(setup, read_kind(*device, Role::alone)->read(*device, Role::alone));
  } else if (plcs != nullptr) {
    read_several_plcs(*plcs, partner, setup);
  } else {
    setup.plcs = {unit::read_plc(plc != nullptr ? *plc : Node{}, setup.records)};
    read_partner(partner, app != nullptr, setup);
  }
  read_ports(scenario, options, app, setup);
  if (const Node* delivery = scenario.find("delivery")) read_delivery(*delivery, setup);
  if (app != nullptr) leave_app_the_free_lines(scenario, *app, setup);
  for (const bench::LineSetup& line : setup.lines) check_kind_of_port(scenario, line);
}

bool gives_way_to_app(const Node& scenario) {
  const Node* partner = scenario.find("partner");
  const DeviceKind* kind = partner != nullptr ? read_kind(*partner, Role::partner) : nullptr;
  return kind == nullptr || kind->stands_in_for_app;
}

void plug_in_partner(const Node& scenario, bench::Setup& setup) {
  for (const std::string key : {"device", "plcs", "partner"}) {
    const Node* written = scenario.find(key);
    if (written == nullptr ||
        (key == "partner" && read_kind(*written, Role::partner) == &default_partner()))
      continue;
    written->refuse("the pc.* steps need the built-in partner at the far end of one PLC's cable",
                    "remove '" + key + "', or those steps");
  }
  setup.lines[bench::main_line].starts_occupied = true;
}

}  // namespace si2emu::scenario
