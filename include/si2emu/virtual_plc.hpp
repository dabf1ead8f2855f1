#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#pragma GCC visibility push(default)

namespace si2emu {

/// Bad input, or a step that has failed. `what()` is the report that `si2emu run` would print.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A PLC and its cable inside a unit test, with the code under test at the far end.
///
/// Time is virtual: it passes only within `read`, `wait` and `run`, and costs nothing. There are no
/// threads and no I/O, and instances share nothing. One thread may use an instance at a time.
class VirtualPlc {
 public:
  using Duration = std::chrono::nanoseconds;

  /// Sets the PLC up from a scenario in YAML, and runs its steps, if any. Throws `Error`.
  explicit VirtualPlc(std::string_view scenario);
  VirtualPlc(VirtualPlc&& other) noexcept;
  VirtualPlc& operator=(VirtualPlc&& other) noexcept;
  ~VirtualPlc();

  /// Queues bytes for the PLC, as a serial port does.
  void write(std::span<const std::uint8_t> bytes);
  /// Lets time pass until the PLC has sent `count` bytes. Gives fewer after `timeout`.
  std::vector<std::uint8_t> read(std::size_t count, Duration timeout);
  void wait(Duration duration);
  /// Since the start.
  Duration now() const;

  /// Runs a list of scenario steps in YAML, such as `[plc.send: 4F 4B]`. Throws `Error`.
  void run(std::string_view steps);
  /// The value at an address such as `MW10`. Throws `Error`.
  std::uint16_t peek(std::string_view address);
  /// The recent traffic, one line for each event.
  std::string trace();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace si2emu

#pragma GCC visibility pop
