#include "emulator/devices/c1510/ring.hpp"

#include <utility>

namespace si2emu::devices::c1510 {
namespace {

// The upper half of a telegram's control byte.
enum class Order : Byte { read = 0x0, exchange = 0x1, take_address = 0x2, count = 0x4 };

void handle(Module& module, Telegram& telegram) {
  const auto order = static_cast<Order>(telegram.control >> 4);
  if (order == Order::count) ++telegram.data[0];
  if (telegram.address != module.address) return;
  switch (order) {
    case Order::read: telegram.data = module.inputs; break;
    case Order::exchange: module.outputs = std::exchange(telegram.data, module.inputs); break;
    case Order::take_address: module.address = std::exchange(telegram.data[0], 0); break;
    case Order::count: telegram.data[3] = telegram.data[0]; break;
  }
}

}  // namespace

std::optional<Telegram> Ring::pass(Telegram telegram) {
  if (is_noisy) return std::nullopt;
  // The modules in front of a break still get it.
  const std::size_t reached = is_open() ? broken_before - 1 : modules.size();
  if (reached > 0) interrupts_from_card = telegram.control & 0x0F;
  for (std::size_t i = 0; i < reached; ++i) handle(modules[i], telegram);
  return is_open() ? std::nullopt : std::optional(telegram);
}

void Ring::give_addresses() {
  if (!carries_telegrams() || refuses_addresses) return;
  for (std::size_t i = 0; i < modules.size(); ++i)
    modules[i].address = modules[i].forgets_address ? 0 : low_byte(i + 1);
}

std::optional<Byte> Ring::first_wrong_address() const {
  for (std::size_t place = 1; place <= modules.size(); ++place) {
    if (modules[place - 1].address != place) return low_byte(place);
  }
  return std::nullopt;
}

std::optional<Byte> Ring::first_light_error() const {
  for (std::size_t place = 0; place <= modules.size(); ++place) {
    if (light_error_at(place) != 0) return low_byte(place);
  }
  return std::nullopt;
}

Byte Ring::place_of_break() const {
  return broken_before > modules.size() ? 0xFF : low_byte(modules.size() - broken_before + 1);
}

Byte Ring::interrupts() const {
  Byte all = 0;
  for (const Module& module : modules) all |= module.interrupts;
  return all;
}

}  // namespace si2emu::devices::c1510
