#pragma once

#include <deque>

#include "drivers/as511/frame.hpp"
#include "drivers/as511/functions.hpp"
#include "drivers/driver.hpp"

namespace si2emu::drivers::as511 {

/// The PLC's end of the programmer protocol. In a job:
///
///   1. the programmer sends STX, gets DLE ACK, and sends a function code;
///   2. the PLC sends a frame that accepts or refuses it;
///   3. the programmer sends the parameters, and gets DLE ACK;
///   4. the PLC sends a frame with the reply, if there is one, and one that ends the job.
///
/// Each frame of the PLC is STX, DLE ACK from the programmer, the payload, and DLE ACK again.
///
/// Clients give a job up without a word, and begin the next. So STX starts a new job wherever it
/// cannot be data, and also where it can, if silence follows.
class Server final : public Driver {
 public:
  static constexpr Duration job_timeout = 2s;
  static constexpr Duration silence_after_stx = 200ms;

  Server(Interface interface, Link& link, PlcAccess& plc);

  /// Whether the character is for this protocol, on a line that it shares.
  bool claims(Character character) const {
    return state_ != State::idle || character.is(control::stx);
  }

  /// Another protocol's frame may be beginning. Drops the job, unless data is due.
  void give_way();

  void receive(Character character, Time now) override;
  void transmitter_empty(Time now) override;
  Time deadline() const override { return deadline_; }
  void advance(Time now) override;

  // It has no mailboxes, and so no jobs of its own.
  bool accepts_job() const override { return false; }
  void send(Job /*job*/, Time /*now*/) override {}

 private:
  enum class State { idle, function, parameters, go_ahead, receipt, block_start, block };

  void begin_job();
  void on_function(Byte code);
  void on_acknowledgement(Byte byte);
  void on_payload(Byte byte, Time now);
  void refuse_parameters(const std::string& cause);
  void conclude(Outcome outcome);
  bool acknowledge(ProtocolFault refuse, ProtocolFault ignore, const char* meaning);
  void send_payload();
  void continue_job();
  void await_payload(State state);
  void drop_job(const std::string& cause);
  void become_idle();

  const Interface interface_;
  Link& link_;
  Session session_;

  State state_ = State::idle;
  State after_frames_ = State::idle;
  std::deque<Bytes> frames_;
  const Function* function_ = nullptr;  // Null if it was refused.
  FrameReader reader_;
  bool after_dle_ = false;
  bool has_items_ = false;  // Also for a function that is refused.
  bool ends_in_stx_ = false;
  Time deadline_ = never;  // It does not run while the PLC sends.
};

}  // namespace si2emu::drivers::as511
