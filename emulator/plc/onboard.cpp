#include "emulator/plc/onboard.hpp"

#include <algorithm>

namespace si2emu::plc {
namespace {

constexpr std::size_t max_interrupts = 8;

// The bits of the diagnosis byte. Those of the four interrupt inputs are its upper half.
constexpr Byte counter_a_overflow = 0x01;
constexpr Byte counter_b_overflow = 0x02;
constexpr Byte battery_failed = 0x08;
constexpr Byte interrupt_causes = 0xF3;

}  // namespace

void Onboard::restart(const db1::Onboard& settings) {
  settings_ = settings;
  if (settings_.is_cascaded) settings_.counter_b.reset();
  interrupts_.clear();
  seen_inputs_ = memory_.terminals()[onboard::interrupt_inputs];
  const std::span<Byte> counts = memory_.terminals().subspan(onboard::counter_a, 4);
  if (settings_.counter_a) std::ranges::fill(counts.first(settings_.is_cascaded ? 4 : 2), 0);
  if (settings_.counter_b) std::ranges::fill(counts.last(2), 0);
  if (!has_good_battery_) set_battery(false);
}

void Onboard::take_edges() {
  const Byte inputs = memory_.terminals()[onboard::interrupt_inputs];
  const int edges = (inputs & ~seen_inputs_ & settings_.rising_edges) |
                    (~inputs & seen_inputs_ & settings_.falling_edges);
  seen_inputs_ = inputs;
  if (edges != 0) raise(static_cast<Byte>(edges << 4));
}

bool Onboard::count(Counter counter, std::uint64_t pulses) {
  const bool is_a = counter == Counter::a;
  const std::optional<std::uint32_t> limit = is_a ? settings_.counter_a : settings_.counter_b;
  if (!limit) return false;
  const std::size_t first = is_a ? onboard::counter_a : onboard::counter_b;
  const std::size_t size = settings_.is_cascaded ? 4 : 2;
  std::uint64_t total = 0;
  for (const Byte byte : memory_.terminals().subspan(first, size)) total = total << 8 | byte;
  total += pulses;
  if (*limit != 0) {
    for (auto calls = std::min<std::uint64_t>(total / *limit, max_interrupts); calls > 0; --calls)
      raise(is_a ? counter_a_overflow : counter_b_overflow);
    total %= *limit;
  }
  for (std::size_t i = size; i-- > 0; total >>= 8) show(first + i, low_byte(total));
  return true;
}

void Onboard::set_battery(bool is_good) {
  has_good_battery_ = is_good;
  const Byte others = memory_[map::inputs + onboard::diagnosis] & ~battery_failed;
  show(onboard::diagnosis, is_good ? others : others | battery_failed);
}

void Onboard::refill_image(ByteView kept) {
  const Bytes saved = to_bytes(kept);
  const std::span<Byte> image = memory_.range(map::inputs, map::image_bytes);
  // The firmware writes the diagnosis byte, and the program clears its bits.
  memory_.terminals()[onboard::diagnosis] =
      image[onboard::diagnosis] | (has_good_battery_ ? 0 : battery_failed);
  std::ranges::copy(memory_.terminals(), image.begin());
  const std::size_t left_out = onboard::analog_inputs + 2 * settings_.analog_inputs;
  std::ranges::fill(image.subspan(left_out, onboard::analog_inputs_end - left_out), 0);
  if (!kept.empty()) memory_.write(memory_.address_of(kept), saved);
}

void Onboard::raise(Byte causes) {
  if (interrupts_.size() < max_interrupts) interrupts_.emplace_back();
  interrupts_.back() |= causes;
}

void Onboard::take_interrupt() {
  const Byte others = memory_[map::inputs + onboard::diagnosis] & ~interrupt_causes;
  show(onboard::diagnosis, others | interrupts_.front());
  interrupts_.pop_front();
}

void Onboard::show(std::size_t byte, Byte value) {
  memory_.terminals()[byte] = value;
  memory_[static_cast<Word>(map::inputs + byte)] = value;
}

}  // namespace si2emu::plc
