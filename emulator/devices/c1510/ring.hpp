#pragma once

#include <array>
#include <optional>
#include <vector>

#include "base/bytes.hpp"

namespace si2emu::devices::c1510 {

inline constexpr std::size_t max_modules = 254;

/// How a transmitter fails the test at reduced light. The numbers are those in the answer.
namespace light {
inline constexpr Byte fails_at_full = 2;
inline constexpr Byte first_weak = 4;
inline constexpr Byte last_weak = 6;
inline constexpr Byte last_error = 7;

/// Weak light fails the test, but the ring still works.
constexpr bool is_weak(Byte error) { return error >= first_weak && error <= last_weak; }
}  // namespace light

using Data = std::array<Byte, 4>;

struct Telegram {
  Byte address = 0;
  Byte control = 0;
  Data data{};
};

struct Module {
  Byte address = 0;
  Data inputs{};
  Data outputs{};
  Byte interrupts = 0;
  Byte light_error = 0;
  bool forgets_address = false;
};

/// The fibre and the modules on it. A place counts from 1 behind the card's transmitter.
struct Ring {
  explicit Ring(std::size_t count) : modules(count) { give_addresses(); }

  bool is_open() const { return broken_before != 0; }
  bool carries_telegrams() const { return !is_open() && !is_noisy; }
  /// Sends it round. Nothing if it does not come back whole.
  std::optional<Telegram> pass(Telegram telegram);
  void give_addresses();

  /// The place of the first module that does not have it as its address.
  std::optional<Byte> first_wrong_address() const;
  /// The place of the first transmitter that fails the test. The card's own is 0.
  std::optional<Byte> first_light_error() const;
  Byte light_error_at(std::size_t place) const {
    return place == 0 ? card_light_error : modules[place - 1].light_error;
  }
  /// As the card tells it: counted back from its receiver, or FFH for the last fibre.
  Byte place_of_break() const;
  /// Zeros if there is no module at that place.
  Data inputs_at(std::size_t place) const {
    return place - 1 < modules.size() ? modules[place - 1].inputs : Data{};
  }
  /// All that the modules raise.
  Byte interrupts() const;

  std::vector<Module> modules;
  std::size_t broken_before = 0;  ///< A place, or one more than the last. 0 if it is whole.
  bool is_noisy = false;
  bool refuses_addresses = false;
  Byte card_light_error = 0;
  Byte interrupts_from_card = 0;  ///< As in the last telegram.
};

}  // namespace si2emu::devices::c1510
