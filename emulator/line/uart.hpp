#pragma once

#include <optional>
#include <vector>

#include "drivers/link.hpp"

namespace si2emu::line {

/// What a receiver makes of characters that were sent in another format.
///
/// The characters become levels on a wire. The receiver waits for a falling edge, and samples the
/// middle of each of its own bits, up to the first stop bit. So one character can become none, or
/// several, and a start bit can be taken for part of the character before it.
class Uart {
 public:
  Uart(const drivers::LineFormat& sent, const drivers::LineFormat& read);

  /// Gives the characters that are complete after this one. Without a character, or unless
  /// `more_follows` at once, the line is idle afterwards.
  std::vector<drivers::Character> pass(std::optional<drivers::Character> character,
                                       bool more_follows);

 private:
  void put_on_wire(drivers::Character character);
  bool find_start_bit();
  std::size_t middle_of(int bit) const { return position_ + bit * read_bit_ + read_bit_ / 2; }
  bool sample(int bit) const;
  drivers::Character read_character() const;
  int stop_bit() const;

  drivers::LineFormat sent_;
  drivers::LineFormat read_;
  // Lengths and positions are in a unit that makes half a bit of either side a whole number.
  std::size_t sent_bit_;
  std::size_t read_bit_;
  std::size_t position_ = 0;
  std::vector<bool> levels_;  // One for each bit that was sent.
  bool was_high_ = true;
};

}  // namespace si2emu::line
