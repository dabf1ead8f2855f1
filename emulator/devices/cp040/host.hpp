#pragma once

#include <deque>

#include "emulator/devices/cp040/image.hpp"
#include "emulator/unit/job_log.hpp"

namespace si2emu::devices::cp040 {

/// What the host's handling blocks do, for the steps. It sees nothing but the process image.
class HostProgram {
 public:
  HostProgram(Image& to_module, const Image& from_module) : out_(to_module), in_(from_module) {}

  bool is_sending() const { return state_ != State::idle; }
  /// A job's code is 0, or the nibble with which the module has refused it.
  void send(ByteView data, Span step);
  /// It acknowledges fragments only while this is on, which one whole telegram ends.
  void want_telegram(bool on) { wants_telegram_ = on; }
  /// For when the module has lost its state.
  void give_up();
  void update();

  unit::JobLog jobs;
  std::deque<Received> inbox;

 private:
  enum class State { idle, awaits_idle, sending, closing };

  void update_sending();
  void update_receiving();

  Image& out_;
  const Image& in_;
  State state_ = State::idle;
  Bytes unsent_;
  Byte result_ = 0;
  bool wants_telegram_ = false;
  bool has_acknowledged_last_ = false;
  Bytes received_;
};

}  // namespace si2emu::devices::cp040
