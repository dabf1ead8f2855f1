#include "emulator/line/uart.hpp"

#include <algorithm>
#include <bit>

namespace si2emu::line {
namespace {

using drivers::Character;
using drivers::Parity;

bool parity_bit(Byte value, Parity parity) {
  const bool has_odd_ones = std::popcount(value) % 2 != 0;
  if (parity == Parity::even) return has_odd_ones;
  if (parity == Parity::odd) return !has_odd_ones;
  return parity != Parity::space;
}

}  // namespace

Uart::Uart(const drivers::LineFormat& sent, const drivers::LineFormat& read)
    : sent_(sent), read_(read), sent_bit_(2 * read.baud), read_bit_(2 * sent.baud) {}

std::vector<Character> Uart::pass(std::optional<Character> character, bool more_follows) {
  if (character) put_on_wire(*character);
  const bool goes_idle = !character || !more_follows;
  std::vector<Character> complete;
  while (find_start_bit() && (goes_idle || middle_of(stop_bit()) < levels_.size() * sent_bit_)) {
    const bool is_too_short = sample(0);
    if (!is_too_short) complete.push_back(read_character());
    const int last = is_too_short ? 0 : stop_bit();
    was_high_ = sample(last);
    position_ = middle_of(last);
  }
  const std::size_t done = std::min(position_ / sent_bit_, levels_.size());
  levels_.erase(levels_.begin(), levels_.begin() + static_cast<std::ptrdiff_t>(done));
  position_ -= done * sent_bit_;
  if (goes_idle) *this = Uart(sent_, read_);
  return complete;
}

void Uart::put_on_wire(Character character) {
  const Byte value = character.value & sent_.data_mask();
  levels_.push_back(false);
  for (int bit = 0; bit < sent_.data_bits; ++bit) levels_.push_back((value >> bit & 1) != 0);
  if (sent_.parity != Parity::absent)
    levels_.push_back(parity_bit(value, sent_.parity) != character.damaged());
  levels_.insert(levels_.end(), sent_.stop_bits, true);
}

bool Uart::find_start_bit() {
  for (std::size_t bit = position_ / sent_bit_; bit < levels_.size(); ++bit) {
    if (was_high_ && !levels_[bit]) return true;
    was_high_ = levels_[bit];
    position_ = (bit + 1) * sent_bit_;
  }
  return false;
}

bool Uart::sample(int bit) const {
  const std::size_t index = middle_of(bit) / sent_bit_;
  return index >= levels_.size() || levels_[index];
}

int Uart::stop_bit() const {
  return 1 + read_.data_bits + (read_.parity == Parity::absent ? 0 : 1);
}

Character Uart::read_character() const {
  Character character;
  for (int bit = 0; bit < read_.data_bits; ++bit) {
    if (sample(1 + bit)) character.value |= 1 << bit;
  }
  if (!sample(stop_bit())) {
    character.mark = Character::Mark::framing_error;
  } else if (read_.checks_parity() &&
             sample(1 + read_.data_bits) != parity_bit(character.value, read_.parity)) {
    character.mark = Character::Mark::parity_error;
  }
  return character;
}

}  // namespace si2emu::line
