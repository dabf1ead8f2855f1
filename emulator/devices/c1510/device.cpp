#include "emulator/devices/c1510/device.hpp"

#include <fmt/core.h>

#include "emulator/devices/c1510/values.hpp"

namespace si2emu::devices::c1510 {
namespace {

// The RAM comes first.
std::vector<bench::ValueInfo> ram_and_ring_values(std::size_t modules) {
  std::vector<bench::ValueInfo> values;
  values.reserve(ram_size);
  for (std::size_t offset = 0; offset < ram_size; ++offset)
    values.push_back({fmt::format("ram.{:03x}", offset), "The dual-port RAM", 0, 0xFF, true,
                      ram_size - offset, false});
  for (const auto& [offset, meaning] : {std::pair{at::host_flags, "The host's flags"},
                                        {at::card_flags, "The card's flags"},
                                        {at::control, "Control"},
                                        {at::errors, "Errors"},
                                        {at::interrupts_in, "Interrupts from the modules"},
                                        {at::ready_mask, "Images that are ready"},
                                        {at::interrupts_out, "Interrupts to the modules"},
                                        {at::request_mask, "Images that are requested"}}) {
    values[offset].meaning = meaning;
    values[offset].is_listed = true;
  }
  for (bench::ValueInfo& value : ring_values(modules)) values.push_back(std::move(value));
  return values;
}

}  // namespace

CardSetup::CardSetup(std::size_t modules)
    : DeviceSetup("card", ram_and_ring_values(modules)), modules_(modules) {}

void CardSetup::arrange(bench::Setup& setup) const {
  bench::LineSetup& line = setup.lines[bench::main_line];
  line.names.line = "RAM";
  line.names.near = name();
  line.is_shared_memory = true;
  line.port = PortSpec{PortSpec::Kind::mmap};
}

std::unique_ptr<bench::Device> CardSetup::build(bench::Bench& bench) const {
  return std::make_unique<CardDevice>(bench, modules_);
}

CardDevice::CardDevice(bench::Bench& bench, std::size_t modules)
    : ring_(modules), card_(ram_, ring_, [this, &bench](const std::string& text, bool is_warning) {
        if (is_warning && warning_.empty()) warning_ = text;
        bench.note("card: " + text, is_warning ? line::Level::warning : line::Level::normal);
      }) {
  bench.far_end().memory = this;
  bench.line().near_end().attach(&station_);
  bench.line().probe().fix_monitor([this](drivers::MonitorListener& listener) {
    auto monitor = std::make_unique<HostMonitor>(ram_, card_.images(), listener);
    monitor_ = monitor.get();
    return monitor;
  });
}

void CardDevice::look(Time now) {
  card_.look(now);
  monitor_->look(now);
}

void CardDevice::advance(Time now) {
  card_.advance(now);
  monitor_->look(now);
}

void CardDevice::power_cycle(Time now) {
  card_.reset();
  monitor_->look(now);
}

void CardDevice::set_trouble(int trouble, bool on, Time now) {
  if (static_cast<Trouble>(trouble) == Trouble::busy) {
    card_.set_busy(on, now);
  } else {
    ring_.broken_before = on ? 1 : 0;
  }
  look(now);
}

void CardDevice::store(std::size_t offset, Byte value, Time now) {
  ram_.store(offset, value);
  look(now);
}

bench::DeviceState CardDevice::state() const {
  return {.settings = {{"modules", std::to_string(ring_.modules.size())}},
          .buttons = {{"Power cycle", "card power-cycle"}}};
}

std::int64_t CardDevice::read(std::size_t value) const {
  return value < ram_size ? ram_[value] : read_value(ring_, value - ram_size);
}

void CardDevice::write(std::size_t value, std::int64_t number, Time now) {
  if (value < ram_size) return store(value, low_byte(number), now);
  write_value(ring_, value - ram_size, low_byte(number));
  look(now);
}

std::span<const std::size_t> CardDevice::flags() const {
  static constexpr std::size_t offsets[] = {at::host_flags, at::request_mask};
  return offsets;
}

void CardDevice::take_over(std::span<const Store> stores, Time now) {
  for (const Store& one : stores) ram_.take_over(one.offset, one.value);
  look(now);
}

}  // namespace si2emu::devices::c1510
