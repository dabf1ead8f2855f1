#pragma once

#include <string>

#include "drivers/driver.hpp"

namespace si2emu::drivers::p3964 {

/// What follows STX and DLE: the data with every DLE doubled, DLE ETX, and for 3964R the BCC.
Bytes encode_block(ByteView data, bool with_bcc);
/// With a wrong BCC: that of the data as it was before `edit`, if there is one.
Bytes encode_bad_block(ByteView data, const DataEdit& edit);

/// Takes a block apart, one character at a time. After an error it reads on to the block's end.
class BlockReader {
 public:
  explicit BlockReader(bool with_bcc) : with_bcc_(with_bcc) {}

  /// True if this character completes the block.
  bool add(Character character);
  /// How many of these are plain data for which there is room, or the end mark behind that data.
  /// The character that completes the block is never among them.
  std::size_t plain_length(ByteView bytes) const;
  void add_plain(ByteView bytes);
  void fail(Code code);
  /// For the next block.
  void restart();

  Code error() const { return error_; }
  std::size_t size() const { return data_.size(); }
  bool holds_only_dle() const { return characters_ == 1 && expecting_ == Expecting::after_dle; }
  bool awaits_bcc() const { return expecting_ == Expecting::bcc; }
  ByteView data() const { return data_; }
  // These two are for a complete block.
  Byte right_bcc() const { return bcc_; }
  Byte received_bcc() const { return received_bcc_; }
  /// For the trace.
  std::string describe() const;
  Bytes take_data() { return std::move(data_); }

 private:
  enum class Expecting { data, after_dle, bcc };

  void store(Byte value);

  bool with_bcc_;
  Expecting expecting_ = Expecting::data;
  Bytes data_;
  std::size_t characters_ = 0;
  Byte bcc_ = 0;
  Byte received_bcc_ = 0;
  Code error_ = ok;
};

}  // namespace si2emu::drivers::p3964
