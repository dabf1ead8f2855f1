#pragma once

#include <optional>

#include "drivers/link.hpp"

/// A *message* is a Modbus address, a function and its data. A *frame* is that on the line.
namespace si2emu::drivers::modbus {

enum class Framing { rtu, ascii };

inline constexpr std::size_t longest_frame = 258;
inline constexpr std::size_t longest_message = longest_frame - 2;
inline constexpr Byte broadcast_address = 0;

Bytes encode_frame(ByteView message, Framing framing);
/// With a wrong checksum: that of the message as it was before `edit`, if there is one.
Bytes encode_bad_frame(ByteView message, Framing framing, const DataEdit& edit);
/// Sends a frame, with other data, a wrong checksum or cut short if the link asks for that.
void transmit_frame(Link& link, ByteView message, Framing framing, std::string meaning);
/// How long a pause ends a frame. In ASCII it only ends one that is incomplete.
Duration pause_that_ends_frame(Framing framing, const LineFormat& format);

/// Collects the characters of one frame.
class FrameReader {
 public:
  enum class Problem { none, damaged, too_long, incomplete, wrong_checksum, wrong_start };
  struct Frame {
    Bytes message;
    Problem problem = Problem::none;
    bool has_swapped_crc = false;
  };

  explicit FrameReader(Framing framing) : framing_(framing) {}

  /// True if that ends the frame. In RTU only a pause does, which is the caller's to measure.
  bool add(Character character);
  bool is_empty() const { return characters_ == 0; }
  bool is_too_long() const;
  /// What the characters so far are, if the frame ends here.
  Frame peek() const;
  Frame take();

 private:
  Frame decode_rtu() const;
  Frame decode_ascii() const;

  Framing framing_;
  Bytes kept_;
  std::size_t characters_ = 0;
  bool is_damaged_ = false;
};

std::string_view describe(FrameReader::Problem problem);

}  // namespace si2emu::drivers::modbus
