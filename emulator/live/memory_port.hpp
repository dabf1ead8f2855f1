#pragma once

#include "emulator/bench/shared_memory.hpp"
#include "emulator/ports/port.hpp"
#include "emulator/ports/shared_file.hpp"

namespace si2emu::live {

/// Keeps a file and a device's memory the same. A store through a mapping raises no event, so this
/// port polls.
class MemoryPort final : public ports::Port {
 public:
  /// Brings the bench to the present, makes a change at that time, and lets the bench react.
  using Act = std::function<void(const std::function<void(Time)>&)>;

  /// The client counts as there from its first store on. Throws `InputError`.
  MemoryPort(ports::EventLoop& loop, std::string path, ports::PortListener& listener, Act act);

  /// The memory must live until the next call, or as long as the loop runs. Throws `InputError`.
  void attach(bench::SharedMemory& memory);
  /// Writes the device's stores to the file, in their order.
  void flush();

  std::string address() const override { return file_.path(); }
  void drain() override;
  bool write(ByteView /*bytes*/) override { return true; }
  void set_reading(bool /*on*/) override {}

 private:
  struct Run {
    std::size_t offset;
    Bytes bytes;
  };

  bool read_file();
  bool fill_file();

  ports::SharedFile file_;
  ports::PortListener& listener_;
  const Act act_;
  ports::Timer next_poll_;
  bench::SharedMemory* memory_ = nullptr;
  std::vector<Run> unwritten_;
  Bytes known_;  // What the file holds, as far as we have read or written it.
  Bytes found_;
  bool has_client_ = false;
};

}  // namespace si2emu::live
