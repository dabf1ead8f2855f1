#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "base/bytes.hpp"

namespace si2emu::plc {

/// The memory map. Programs and programmer clients use these addresses.
namespace map {
inline constexpr Word system_data = 0x5D00;
inline constexpr Word timers = 0x6000;
inline constexpr Word counters = 0x6100;
inline constexpr Word flags = 0x6200;
inline constexpr Word inputs = 0x6300;
inline constexpr Word outputs = 0x6380;
inline constexpr Word firmware_blocks = 0x7400;
inline constexpr Word block_lists = 0x7600;
inline constexpr Word user_ram = 0x8000;
inline constexpr std::size_t end = 0x10000;

inline constexpr std::size_t flag_bytes = 256;
inline constexpr std::size_t image_bytes = 128;
inline constexpr std::size_t timer_count = 128;
inline constexpr std::size_t counter_count = 128;

constexpr Word system_word(int number) { return static_cast<Word>(system_data + 2 * number); }
}  // namespace map

/// System data words beside those of the interface.
namespace sd {
inline constexpr Word mode = map::system_word(6);
inline constexpr Word clock_places = map::system_word(8);
inline constexpr Word clock_state = map::system_word(11);
inline constexpr Word clock_correction = map::system_word(12);
inline constexpr Word first_free = map::system_word(33);
inline constexpr Word ram_start = map::system_word(36);
inline constexpr Word ram_end = map::system_word(37);
inline constexpr Word cpu_name = map::system_word(40);
inline constexpr Word watchdog = map::system_word(96);
inline constexpr Word ob13_interval = map::system_word(97);
inline constexpr Word block_stack = map::system_word(128);
inline constexpr Word interrupt_stack = map::system_word(203);
inline constexpr Word stop_address = map::system_word(206);
inline constexpr Word stop_cause = map::system_word(214);
}  // namespace sd

/// The PLC's one address space. Addresses wrap at its end, so no access is out of bounds.
class Memory {
 public:
  Byte& operator[](Word address) { return bytes_[address]; }
  Byte operator[](Word address) const { return bytes_[address]; }

  Word word(Word address) const {
    return make_word(bytes_[address], bytes_[static_cast<Word>(address + 1)]);
  }
  void set_word(Word address, std::size_t value) {
    bytes_[address] = high_byte(value);
    bytes_[static_cast<Word>(address + 1)] = low_byte(value);
  }

  /// Cut off at the end of memory.
  std::span<Byte> range(Word address, std::size_t size) {
    return std::span(bytes_).subspan(address, std::min(size, map::end - address));
  }
  ByteView range(Word address, std::size_t size) const {
    return std::span(bytes_).subspan(address, std::min(size, map::end - address));
  }
  /// Of a part of this memory.
  Word address_of(ByteView part) const { return static_cast<Word>(part.data() - bytes_.data()); }
  void write(Word address, ByteView bytes);
  void clear(Word address, std::size_t size);

  /// The signals at the inputs. They are outside the address space, and no restart clears them.
  std::span<Byte> terminals() { return terminals_; }
  ByteView terminals() const { return terminals_; }

 private:
  std::array<Byte, map::end> bytes_{};
  std::array<Byte, map::image_bytes> terminals_{};
};

}  // namespace si2emu::plc
