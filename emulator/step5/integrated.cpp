#include "emulator/step5/integrated.hpp"

#include <algorithm>
#include <cstdlib>

#include "base/bcd.hpp"

namespace si2emu::step5 {
namespace {

using Values = std::span<Word>;
using D = Declaration;

Word as_word(std::int64_t value) { return static_cast<Word>(value); }
Word as_bit(bool value) { return value ? 1 : 0; }

void bcd_to_binary(Values v, plc::Memory& /*memory*/) {
  enum { bcd, negative, binary };
  const auto magnitude = static_cast<int>(from_bcd(v[bcd]));
  v[binary] = as_word(v[negative] != 0 ? -magnitude : magnitude);
}

void binary_to_bcd(Values v, plc::Memory& /*memory*/) {
  enum { binary, negative, high_digits, low_digits };
  const std::uint32_t bcd = to_bcd(std::abs(as_signed(v[binary])));
  v[negative] = as_bit(as_signed(v[binary]) < 0);
  v[high_digits] = as_word(bcd >> 16);
  v[low_digits] = as_word(bcd);
}

void multiply(Values v, plc::Memory& /*memory*/) {
  enum { first, second, is_zero, high_word, low_word };
  const int product = as_signed(v[first]) * as_signed(v[second]);
  v[is_zero] = as_bit(product == 0);
  v[high_word] = as_word(product >> 16);
  v[low_word] = as_word(product);
}

void divide(Values v, plc::Memory& /*memory*/) {
  enum {
    dividend,
    divisor,
    overflow,
    by_zero,
    quotient_is_zero,
    remainder_is_zero,
    quotient,
    remainder
  };
  const std::div_t result =
      v[divisor] == 0 ? std::div_t{} : std::div(as_signed(v[dividend]), as_signed(v[divisor]));
  v[overflow] = as_bit(result.quot > 0x7FFF);
  v[by_zero] = as_bit(v[divisor] == 0);
  v[quotient_is_zero] = as_bit(v[divisor] != 0 && result.quot == 0);
  v[remainder_is_zero] = as_bit(v[divisor] != 0 && result.rem == 0);
  if (v[divisor] == 0) return;
  v[quotient] = as_word(result.quot);
  v[remainder] = as_word(result.rem);
}

// Slots 0-7 have four channels each from byte 64 on. Slot 8 means the onboard ones at byte 40.
std::optional<int> analog_byte(Word slot, int channel, int onboard_channels) {
  if (slot > 8 || channel >= (slot == 8 ? onboard_channels : 4)) return std::nullopt;
  return (slot == 8 ? 40 : 64 + 8 * slot) + 2 * channel;
}

// A module's word has its units in bits 15-3, a wire break in bit 1, and an overflow in bit 0.
void read_analog(Values v, plc::Memory& memory) {
  enum { slot, channel_and_type, upper, lower, single_scan, value, fault, out_of_range };
  enum Type { live_zero = 3, unipolar = 4, sign_and_magnitude = 5, bipolar = 6 };
  const int type = low_byte(v[channel_and_type]);
  const std::optional<int> byte = analog_byte(v[slot], high_byte(v[channel_and_type]), 8);
  const Word raw = byte ? word_at(memory.terminals(), *byte) : 0;
  v[fault] = as_bit(!byte || type < live_zero || type > bipolar || v[upper] == v[lower] ||
                    (raw & 0x02) != 0);
  v[out_of_range] = v[value] = 0;
  if (v[fault] != 0) return;

  const int magnitude = (raw & 0x7FFF) >> 3;
  const int units =
      type == sign_and_magnitude && as_signed(raw) < 0 ? -magnitude : as_signed(raw) >> 3;
  const int from = type == live_zero ? 512 : type == unipolar ? 0 : -2048;
  const int to = type == live_zero ? 2560 : 2048;
  const std::int64_t inside = std::clamp(units, from, to);
  v[out_of_range] = as_bit(inside != units || (raw & 0x01) != 0);
  v[value] = as_word((as_signed(v[lower]) * (to - inside) + as_signed(v[upper]) * (inside - from)) /
                     (to - from));
}

// An output module takes 1024 units for its nominal value, in bits 15-4.
void write_analog(Values v, plc::Memory& memory) {
  enum { value, slot, channel_and_type, upper, lower, fault, out_of_range };
  const int type = low_byte(v[channel_and_type]);
  const std::optional<int> byte = analog_byte(v[slot], high_byte(v[channel_and_type]), 1);
  const int span = as_signed(v[upper]) - as_signed(v[lower]);
  v[fault] = as_bit(!byte || type > 1 || span == 0);
  v[out_of_range] = 0;
  if (v[fault] != 0) return;
  const int part = as_signed(v[value]) - as_signed(v[lower]);
  const int inside = std::clamp(part, std::min(span, 0), std::max(span, 0));
  v[out_of_range] = as_bit(inside != part);
  const int units = type == 0 ? 1024 * inside / span : 1024 * (2 * inside - span) / span;
  memory.set_word(plc::map::outputs + *byte, as_word(units * 16));
}

D in(const char* name, Byte width) { return {name, D::input, width}; }
D out(const char* name, Byte width) { return {name, D::output, width}; }
D kf_constant(const char* name) { return {name, D::constant, 0x04}; }
D ky_constant(const char* name) { return {name, D::constant, 0x20}; }

}  // namespace

const IntegratedBlock* find_integrated(plc::BlockId id) {
  if (id.type != plc::BlockType::fb || id.number < 240) return nullptr;
  static const IntegratedBlock blocks[] = {
      {240,
       {"COD:B4", {in("BCD", D::word), in("SBCD", D::bit), out("DUAL", D::word)}},
       bcd_to_binary},
      {241,
       {"COD:16",
        {in("DUAL", D::word), out("SBCD", D::bit), out("BCD2", D::byte), out("BCD1", D::word)}},
       binary_to_bcd},
      {242,
       {"MUL:16",
        {in("Z1", D::word), in("Z2", D::word), out("Z3=0", D::bit), out("Z32", D::word),
         out("Z31", D::word)}},
       multiply},
      {243,
       {"DIV:16",
        {in("Z1", D::word), in("Z2", D::word), out("OV", D::bit), out("FEH", D::bit),
         out("Z3=0", D::bit), out("Z4=0", D::bit), out("Z3", D::word), out("Z4", D::word)}},
       divide},
      {250,
       {"RLG:AE",
        {kf_constant("BG"), ky_constant("KNKT"), kf_constant("OGR"), kf_constant("UGR"),
         in("EINZ", D::bit), out("XA", D::word), out("FB", D::bit), out("BU", D::bit)}},
       read_analog},
      {251,
       {"RLG:AA",
        {in("XE", D::word), kf_constant("BG"), ky_constant("KNKT"), kf_constant("OGR"),
         kf_constant("UGR"), out("FEH", D::bit), out("BU", D::bit)}},
       write_analog},
  };
  const auto* found = std::ranges::find(blocks, id.number, &IntegratedBlock::number);
  return found == std::end(blocks) ? nullptr : found;
}

void show_integrated_blocks(plc::Blocks& blocks) {
  constexpr Byte in_machine_code = 0x8C;
  constexpr Word block_end = 0x6500;
  for (int number = 0; number < 256; ++number) {
    const plc::BlockId id{plc::BlockType::fb, static_cast<Byte>(number)};
    const IntegratedBlock* block = find_integrated(id);
    if (block == nullptr) continue;
    Bytes body = block->head.encode();
    append_word(body, block_end);
    blocks.add_to_firmware(id, plc::make_block(id, body, {in_machine_code}));
  }
}

}  // namespace si2emu::step5
