#include "drivers/as511/frame.hpp"

namespace si2emu::drivers::as511 {

using control::dle;

Bytes encode(ByteView payload) {
  Bytes frame;
  for (const Byte byte : payload) frame.insert(frame.end(), byte == dle ? 2 : 1, byte);
  frame.insert(frame.end(), {dle, control::etx});
  return frame;
}

FrameReader::Result FrameReader::add(Byte byte) {
  // One client sends a data byte 10H at the end of an item without doubling it. We have then taken
  // the DLE that begins the next item, or the end mark, for the double. If no further DLE follows,
  // that is what has happened, and this byte belongs behind that DLE.
  const bool follows_dle = after_dle_ || (item_ends_in_dle_ && byte != dle);
  after_dle_ = item_ends_in_dle_ = false;
  if (follows_dle) return add_after_dle(byte);
  after_dle_ = byte == dle;
  return after_dle_ ? Result::more : keep(byte);
}

FrameReader::Result FrameReader::add_after_dle(Byte byte) {
  if (byte == control::eot || byte == control::etx) return Result::complete;
  const bool begins_item = has_items_ && byte >= 0x30 && byte <= 0x36;
  if (byte != dle && !begins_item) return Result::malformed;
  const Result result = keep(byte);
  item_ends_in_dle_ = has_items_ && byte == dle && payload_.size() > item_prefix &&
                      (payload_.size() - item_prefix) % item_size == 0;
  return result;
}

FrameReader::Result FrameReader::keep(Byte byte) {
  if (payload_.size() == max_size) return Result::malformed;
  payload_.push_back(byte);
  return Result::more;
}

}  // namespace si2emu::drivers::as511
