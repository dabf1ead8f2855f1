#pragma once

#include <deque>

#include "db1/interpreter.hpp"
#include "emulator/plc/memory.hpp"

namespace si2emu::plc {

/// The input bytes of the PLC itself, beside the digital ones at 32 and 33.
namespace onboard {
inline constexpr std::size_t interrupt_inputs = 34;
inline constexpr std::size_t diagnosis = 35;
inline constexpr std::size_t counter_a = 36;
inline constexpr std::size_t counter_b = 38;
inline constexpr std::size_t analog_inputs = 40;
inline constexpr std::size_t analog_inputs_end = 56;
}  // namespace onboard

constexpr bool is_on_analog_module(std::size_t byte) {
  return byte >= 64 && byte < map::image_bytes;
}

/// An onboard analog input that can be read only directly, as with `L PW`.
constexpr bool is_left_out_of_image(std::size_t byte, const db1::Onboard& settings) {
  return byte >= onboard::analog_inputs + 2 * settings.analog_inputs &&
         byte < onboard::analog_inputs_end;
}

/// The way from the terminals to the program: the input image, and the interrupts that the
/// interrupt inputs and the counters raise.
class Onboard {
 public:
  enum class Counter { a, b };

  explicit Onboard(Memory& memory) : memory_(memory) {}

  /// Clears the counters and the waiting interrupts.
  void restart(const db1::Onboard& settings);
  /// Looks for edges. Due after each change of the terminals.
  void observe() {
    if (memory_.terminals()[onboard::interrupt_inputs] != seen_inputs_) take_edges();
  }
  /// False if DB1 has not set that counter up.
  bool count(Counter counter, std::uint64_t pulses);
  void set_battery(bool is_good);
  bool has_good_battery() const { return has_good_battery_; }

  /// At the start of a cycle. `kept` is a part of memory that it must leave alone.
  void refill_image(ByteView kept);

  bool has_interrupt() const { return !interrupts_.empty(); }
  /// Shows the causes of the oldest interrupt in the diagnosis byte.
  void take_interrupt();

 private:
  void take_edges();
  void raise(Byte causes);
  void show(std::size_t byte, Byte value);

  Memory& memory_;
  db1::Onboard settings_;
  std::deque<Byte> interrupts_;
  Byte seen_inputs_ = 0;
  bool has_good_battery_ = true;
};

}  // namespace si2emu::plc
