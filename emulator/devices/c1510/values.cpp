#include "emulator/devices/c1510/values.hpp"

#include <fmt/core.h>

namespace si2emu::devices::c1510 {
namespace {

// In the order of the list: those of the ring, and then those of each module.
enum class OfRing : std::size_t {
  broken,
  noisy,
  refuses_addresses,
  light_error,
  interrupts,
  count
};
enum class OfModule : std::size_t {
  in0 = 0,
  out0 = 4,
  interrupts = 8,
  weak_light,
  light_error,
  lost_address,
  forgets_address,
  count
};

constexpr auto per_ring = static_cast<std::size_t>(OfRing::count);
constexpr auto per_module = static_cast<std::size_t>(OfModule::count);
constexpr auto first_output = static_cast<std::size_t>(OfModule::out0);
constexpr std::size_t most_listed_modules = 8;

Byte as_light_error(Byte number) {
  if (number == 1) throw Failure{"a light error is 2 to 7, or 0 for none"};
  return number;
}

}  // namespace

std::vector<bench::ValueInfo> ring_values(std::size_t modules) {
  std::vector<bench::ValueInfo> values{
      {"ring.break", "The fibre in front of this module is broken", 0,
       static_cast<std::int64_t>(modules + 1)},
      {"ring.noisy", "No telegram comes back whole"},
      {"ring.refuses_addresses", "Addresses cannot be set"},
      {"ring.light_error", "Of the card's own transmitter", 0, light::last_error},
      {"ring.interrupts", "The card's interrupt bits, as the modules see them", 0, 0x0F, false}};
  for (std::size_t place = 1; place <= modules; ++place) {
    const std::string name = fmt::format("module{}.", place);
    bench::add_byte_values(values, name + "in", Data().size(), "Input", true);
    bench::add_byte_values(values, name + "out", Data().size(), "Output", false);
    values.insert(values.end(),
                  {{name + "interrupts", "Its four interrupt bits", 0, 0x0F},
                   {name + "weak_light", "It fails the test at reduced light"},
                   {name + "light_error", "The number that this test gives", 0, light::last_error},
                   {name + "lost_address", "It has lost its address"},
                   {name + "forgets_address", "It keeps no address"}});
  }
  for (std::size_t i = per_ring + most_listed_modules * per_module; i < values.size(); ++i)
    values[i].is_listed = false;
  return values;
}

std::int64_t read_value(const Ring& ring, std::size_t value) {
  if (value < per_ring) {
    switch (static_cast<OfRing>(value)) {
      case OfRing::broken: return static_cast<std::int64_t>(ring.broken_before);
      case OfRing::noisy: return ring.is_noisy ? 1 : 0;
      case OfRing::refuses_addresses: return ring.refuses_addresses ? 1 : 0;
      case OfRing::light_error: return ring.card_light_error;
      default: return ring.interrupts_from_card;
    }
  }
  const std::size_t index = (value - per_ring) / per_module;
  const std::size_t own = (value - per_ring) % per_module;
  const Module& module = ring.modules[index];
  switch (static_cast<OfModule>(own)) {
    case OfModule::interrupts: return module.interrupts;
    case OfModule::weak_light: return light::is_weak(module.light_error) ? 1 : 0;
    case OfModule::light_error: return module.light_error;
    case OfModule::lost_address: return module.address != index + 1 ? 1 : 0;
    case OfModule::forgets_address: return module.forgets_address ? 1 : 0;
    default: return own < first_output ? module.inputs[own] : module.outputs[own - first_output];
  }
}

void write_value(Ring& ring, std::size_t value, Byte number) {
  const bool on = number != 0;
  if (value < per_ring) {
    switch (static_cast<OfRing>(value)) {
      case OfRing::broken: ring.broken_before = number; return;
      case OfRing::noisy: ring.is_noisy = on; return;
      case OfRing::refuses_addresses: ring.refuses_addresses = on; return;
      default: ring.card_light_error = as_light_error(number); return;
    }
  }
  const std::size_t index = (value - per_ring) / per_module;
  const std::size_t own = (value - per_ring) % per_module;
  Module& module = ring.modules[index];
  switch (static_cast<OfModule>(own)) {
    case OfModule::interrupts: module.interrupts = number; return;
    case OfModule::weak_light: module.light_error = on ? light::first_weak : 0; return;
    case OfModule::light_error: module.light_error = as_light_error(number); return;
    case OfModule::lost_address: module.address = on ? 0 : low_byte(index + 1); return;
    case OfModule::forgets_address:
      module.forgets_address = on;
      if (on) module.address = 0;
      return;
    default: module.inputs[own] = number;
  }
}

}  // namespace si2emu::devices::c1510
