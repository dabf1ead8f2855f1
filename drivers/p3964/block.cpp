#include "drivers/p3964/block.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include <fmt/core.h>

#include "base/text.hpp"
#include "drivers/p3964/codes.hpp"

namespace si2emu::drivers::p3964 {

namespace {

constexpr std::size_t usual_size = 128;

}  // namespace

Bytes encode_block(ByteView data, bool with_bcc) {
  Bytes block;
  block.reserve(data.size() + 8);
  for (ByteView rest = data; !rest.empty();) {
    const std::size_t size = std::min(chars_of(rest).find(control::dle), rest.size() - 1) + 1;
    append(block, rest.first(size));
    if (block.back() == control::dle) block.push_back(control::dle);
    rest = rest.subspan(size);
  }
  block.push_back(control::dle);
  block.push_back(control::etx);
  if (with_bcc) block.push_back(std::reduce(block.begin(), block.end(), Byte{0}, std::bit_xor()));
  return block;
}

Bytes encode_bad_block(ByteView data, const DataEdit& edit) {
  Bytes changed = to_bytes(data);
  if (edit) edit(changed);
  Bytes block = encode_block(changed, true);
  const Byte own_bcc = encode_block(data, true).back();
  block.back() = block.back() != own_bcc ? own_bcc : own_bcc ^ 0x55;
  return block;
}

bool BlockReader::add(Character character) {
  ++characters_;
  if (character.damaged()) fail(kbe::parity_error);
  const Byte value = character.value;
  if (expecting_ == Expecting::bcc) {
    received_bcc_ = value;
    if (value != bcc_) fail(kbe::wrong_bcc);
    return true;
  }
  bcc_ ^= value;
  if (expecting_ == Expecting::data) {
    if (value == control::dle) {
      expecting_ = Expecting::after_dle;
    } else {
      store(value);
    }
    return false;
  }
  if (value == control::etx) {
    expecting_ = Expecting::bcc;
    return !with_bcc_;
  }
  if (value != control::dle) fail(kbe::lone_dle);
  expecting_ = Expecting::data;
  store(value);
  return false;
}

std::size_t BlockReader::plain_length(ByteView bytes) const {
  if (expecting_ != Expecting::data) return 0;
  const std::string_view text = chars_of(bytes);
  const std::size_t plain =
      std::min({text.find(control::dle), text.size(), buffer_size - data_.size()});
  if (!text.substr(plain).starts_with("\x10\x03")) return plain;
  return plain + (with_bcc_ ? 2 : 1);
}

void BlockReader::add_plain(ByteView bytes) {
  const ByteView plain = bytes.first(std::min(chars_of(bytes).find(control::dle), bytes.size()));
  characters_ += plain.size();
  bcc_ = std::reduce(plain.begin(), plain.end(), bcc_, std::bit_xor());
  append(data_, plain);
  for (const Byte value : bytes.subspan(plain.size())) add({value});
}

void BlockReader::restart() {
  Bytes memory = std::move(data_);
  *this = BlockReader(with_bcc_);
  data_ = std::move(memory);
  data_.clear();
  data_.reserve(usual_size);
}

void BlockReader::fail(Code code) { error_ = worse(error_, code); }

void BlockReader::store(Byte value) {
  if (data_.size() == buffer_size) return fail(kbe::buffer_full);
  data_.push_back(value);
}

std::string BlockReader::describe() const {
  std::string text;
  text.reserve(40);
  text.append("block of ").append(count_of(data_.size(), "byte"));
  if (with_bcc_ && received_bcc_ == bcc_) {
    text += ", BCC right";
  } else if (with_bcc_) {
    text += fmt::format(", BCC wrong: {:02X} instead of {:02X}", received_bcc_, bcc_);
  }
  if (error_ != ok && error_ != kbe::wrong_bcc) text += ", " + kbe_table.describe(error_);
  return text;
}

}  // namespace si2emu::drivers::p3964
