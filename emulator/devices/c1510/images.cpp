#include "emulator/devices/c1510/images.hpp"

#include <fmt/core.h>

namespace si2emu::devices::c1510 {

// A request outlasts its image.
void Images::replace(Slot& slot, std::optional<Image> image) {
  slot = {.image = std::move(image), .is_requested = slot.is_requested};
}

void Images::forget_all() {
  for (Slot& slot : slots_) replace(slot, std::nullopt);
}

void Images::set_cyclic(std::size_t index, bool on) {
  Slot& slot = slots_[index];
  slot.is_cyclic = slot.is_stale = on;
  if (!slot.is_requested) slot.done = 0;
}

void Images::look() {
  const Byte requests = ram_[at::request_mask];
  if ((ram_[at::ready_mask] & ~requests) != 0)
    ram_.store(at::ready_mask, ram_[at::ready_mask] & requests);
  for (std::size_t index = 0; index < count; ++index) {
    Slot& slot = slots_[index];
    slot.is_stale = slot.is_cyclic;
    if (((requests ^ requests_seen_) >> index & 1) == 0) continue;
    slot.is_requested = (requests >> index & 1) != 0;
    slot.done = 0;
  }
  requests_seen_ = requests;
}

Bytes Images::outputs_of(std::size_t index) const {
  const Slot& slot = slots_[index];
  if (!slot.image) return {};
  Bytes outputs = to_bytes(ram_.bytes().subspan(slot.image->outputs_at,
                                                slot.image->free_telegrams * free_telegram_size));
  for (const Descriptor& descriptor : slot.image->list) {
    for (const Word source : descriptor.sources) {
      if (source != Descriptor::nowhere) outputs.push_back(ram_[source]);
    }
  }
  return outputs;
}

Bytes Images::inputs_of(std::size_t index) const {
  const std::optional<Image>& image = slots_[index].image;
  Bytes inputs;
  if (!image) return inputs;
  for (std::size_t number = 0; number < image->free_telegrams; ++number)
    append(inputs, ring_.inputs_at(ram_[image->outputs_at + number * free_telegram_size]));
  for (const Descriptor& descriptor : image->list) {
    const Data data = ring_.inputs_at(descriptor.address);
    for (std::size_t i = 0; i < data.size(); ++i) {
      if (descriptor.targets[i] != Descriptor::nowhere) inputs.push_back(data[i]);
    }
  }
  return inputs;
}

std::optional<std::size_t> Images::next() const {
  for (std::size_t index = count; index-- > 0;) {
    if (slots_[index].is_requested) return index;
  }
  for (std::size_t step = 0; step < count; ++step) {
    const std::size_t index = (cyclic_turn_ + step) % count;
    const Slot& slot = slots_[index];
    if (slot.is_cyclic && slot.image->size() > 0 && (slot.is_stale || slot.done > 0)) return index;
  }
  return std::nullopt;
}

bool Images::work() {
  const std::size_t index = *next();
  Slot& slot = slots_[index];
  if (!slot.image || slot.image->size() == 0) {
    warn_(fmt::format("image {} is requested, but is not set up", index + 1));
    set_ready(index);
    return true;
  }
  const Image& image = *slot.image;
  if (slot.done == 0) slot.is_stale = false;
  const std::size_t offset = slot.done * free_telegram_size;
  const bool has_returned = image.list.empty()
                                ? exchange_free(image.outputs_at + offset, image.inputs_at + offset)
                                : exchange(image.list[slot.done]);
  if (!has_returned) return false;
  const bool is_complete = ++slot.done == image.size();
  if (!slot.is_requested) cyclic_turn_ = is_complete ? index + 1 : index;
  if (is_complete) slot.done = 0;
  if (is_complete && slot.is_requested) set_ready(index);
  return true;
}

bool Images::exchange(const Descriptor& descriptor) {
  Telegram telegram{descriptor.address, descriptor.control};
  for (std::size_t i = 0; i < telegram.data.size(); ++i) {
    if (descriptor.sources[i] != Descriptor::nowhere)
      telegram.data[i] = ram_[descriptor.sources[i]];
  }
  const std::optional<Telegram> returned = send(telegram);
  if (!returned) return false;
  for (std::size_t i = 0; i < returned->data.size(); ++i) {
    if (descriptor.targets[i] != Descriptor::nowhere)
      store_input(descriptor.targets[i], returned->data[i]);
  }
  return true;
}

bool Images::exchange_free(std::size_t from, std::size_t to) {
  const std::optional<Telegram> returned =
      send({ram_[from],
            ram_[from + 1],
            {ram_[from + 2], ram_[from + 3], ram_[from + 4], ram_[from + 5]}});
  if (!returned) return false;
  store_input(to, 0);
  store_input(to + 1, 0);
  for (std::size_t i = 0; i < returned->data.size(); ++i)
    store_input(to + 2 + i, returned->data[i]);
  return true;
}

std::optional<Telegram> Images::send(Telegram telegram) {
  telegram.control = low_byte((telegram.control & 0xF0) | (ram_[at::interrupts_out] & 0x0F));
  return ring_.pass(telegram);
}

// One image's input may be another's output.
void Images::store_input(std::size_t offset, Byte value) {
  if (ram_[offset] != value) {
    for (Slot& slot : slots_) slot.is_stale = slot.is_cyclic;
  }
  ram_.store(offset, value);
}

void Images::set_ready(std::size_t index) {
  slots_[index].is_requested = false;
  ram_.store(at::ready_mask, low_byte(ram_[at::ready_mask] | 1 << index));
}

}  // namespace si2emu::devices::c1510
