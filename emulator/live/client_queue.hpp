#pragma once

#include <deque>

#include "emulator/line/channel.hpp"

namespace si2emu::live {

/// What a client has written and the line has not begun to carry. On a real PC it would wait in the
/// serial driver, where XOFF holds it back and a purge throws it away.
class ClientQueue {
 public:
  void add(ByteView bytes);
  /// An edge of BREAK, or a damaged character.
  void add(drivers::Character character);
  bool is_paused() const { return is_paused_; }
  void set_paused(bool paused) { is_paused_ = paused; }
  /// Gives the number of bytes. BREAK stays, or the line might never see its end.
  std::size_t discard();

  std::size_t size() const { return size_; }
  /// Hands the channel as much as a UART's FIFO holds, if it has nothing left to send.
  void feed(line::Channel& channel);

 private:
  std::deque<line::Transmission> pieces_;
  std::size_t size_ = 0;
  bool is_paused_ = false;
};

}  // namespace si2emu::live
