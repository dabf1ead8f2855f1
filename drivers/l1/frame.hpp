#pragma once

#include <optional>
#include <string>

#include "drivers/driver.hpp"

/// The frames on our L1 line. Siemens' own are not public, so **these are our design and not those
/// of a real L1 cable**. Nothing outside this codec knows their bytes. See docs/protocols/l1.md.
namespace si2emu::drivers::l1 {

inline constexpr std::size_t max_length = 64;
inline constexpr Byte master_station = 0;
inline constexpr Byte last_slave = 30;
inline constexpr Byte broadcast_station = 31;
inline constexpr Byte frame_start = 0x7E;

struct Frame {
  enum class Kind {
    poll,  ///< The master asks a slave to answer.
    answer,
    receipt,  ///< The master says whether it has taken the answer's message.
    broadcast,
    alarm_poll,  ///< A poll that asks only for an express message.
  };

  Kind kind = Kind::poll;
  Byte slave = 0;
  bool sequence = false;  ///< The number of the message in this frame.
  bool expected = false;  ///< The number of the message that the sender wants next.
  bool refused = false;   ///< The message before that could not be delivered.
  bool sync = false;      ///< The numbers start anew.
  bool running = false;   ///< The sender is in RUN.
  std::optional<bool> command_run;
  /// Its station is the destination in an answer, and else the source.
  std::optional<Message> message;

  std::string describe() const;
};

Bytes encode(const Frame& frame, bool wrong_checksum = false);
void transmit(Link& link, const Frame& frame);
/// For a frame that has been received.
void explain(Link& link, const Frame& frame);

/// Finds frames in a stream of characters. Each start character begins anew.
class FrameReader {
 public:
  enum class Result { outside, inside, damaged, complete };

  Result add(Character character);
  bool is_inside() const { return inside_; }
  void reset() { inside_ = false; }
  /// After `complete`.
  const Frame& frame() const { return frame_; }

 private:
  Result check();

  bool inside_ = false;
  bool escaped_ = false;
  Bytes body_;
  Frame frame_;
};

}  // namespace si2emu::drivers::l1
