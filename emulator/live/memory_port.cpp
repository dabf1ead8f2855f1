#include "emulator/live/memory_port.hpp"

#include <algorithm>
#include <utility>

namespace si2emu::live {
namespace {

constexpr Duration time_between_polls = 1ms;

}  // namespace

MemoryPort::MemoryPort(ports::EventLoop& loop, std::string path, ports::PortListener& listener,
                       Act act)
    : file_(std::move(path)), listener_(listener), act_(std::move(act)), next_poll_(loop, [this] {
        next_poll_.expire_in(time_between_polls);
        drain();
      }) {}

void MemoryPort::attach(bench::SharedMemory& memory) {
  memory_ = &memory;
  if (!fill_file()) throw InputError("cannot write to " + in_quotes(file_.path()));
  memory.listen([this](std::size_t offset, Byte value) {
    if (unwritten_.empty() || unwritten_.back().offset + unwritten_.back().bytes.size() != offset)
      unwritten_.push_back({offset});
    unwritten_.back().bytes.push_back(value);
  });
  next_poll_.expire_in(time_between_polls);
}

bool MemoryPort::fill_file() {
  unwritten_.clear();
  known_ = found_ = to_bytes(memory_->bytes());
  return file_.write(0, known_);
}

void MemoryPort::flush() {
  // Writing to a file that has been truncated would hide that, by making it long again.
  if (Byte last = 0; unwritten_.empty() || !file_.read(known_.size() - 1, {&last, 1})) return;
  for (const Run& run : std::exchange(unwritten_, {})) {
    if (file_.write(run.offset, run.bytes))
      std::ranges::copy(run.bytes, known_.begin() + static_cast<std::ptrdiff_t>(run.offset));
  }
}

// The flags are read first. Data that the client has stored before a flag is then sure to be seen.
bool MemoryPort::read_file() {
  const std::span<const std::size_t> offsets = memory_->flags();
  Bytes flags(offsets.size());
  for (std::size_t i = 0; i < offsets.size(); ++i) {
    if (!file_.read(offsets[i], {&flags[i], 1})) return false;
  }
  if (!file_.read(0, found_)) return false;
  for (std::size_t i = 0; i < offsets.size(); ++i) found_[offsets[i]] = flags[i];
  return true;
}

void MemoryPort::drain() {
  if (!read_file()) {
    fill_file();
    return listener_.port_warning("the file was truncated, and has been filled again");
  }
  if (found_ == known_) return;
  std::vector<bench::SharedMemory::Store> stores;
  for (std::size_t offset = 0; offset < known_.size(); ++offset) {
    if (found_[offset] != known_[offset]) stores.push_back({offset, found_[offset]});
  }
  known_ = found_;
  if (!has_client_) {
    has_client_ = true;
    listener_.client_arrived();
  }
  listener_.client_sent({});
  act_([&](Time now) {
    // Where the device has stored since, on its way to the present, its store is the later one.
    std::erase_if(stores,
                  [this](const auto& store) { return known_[store.offset] != store.value; });
    memory_->take_over(stores, now);
  });
}

}  // namespace si2emu::live
