#pragma once

#include <optional>

#include "drivers/driver.hpp"
#include "drivers/p3964/block.hpp"
#include "drivers/p3964/settings.hpp"

namespace si2emu::drivers::p3964 {

/// One station of the 3964(R) procedure (section 3.6 of the manual).
///
///     sender:    STX        data DLE ETX [BCC]
///     receiver:       DLE                       DLE
///
/// - The sender has TTE tries to get DLE for its STX, and TTS tries to get DLE for its block.
///   When it gives up it sends NAK, and the last failure is the job's code.
/// - The receiver answers a bad block with NAK and waits BWZ for its repetition. It reports the
///   error only when it gives up, after BWZ or TTS bad blocks.
/// - When STX meets STX, the station of low priority receives first.
/// - A timeout that follows our own characters runs from when the last of them has left.
class Machine final : public Driver {
 public:
  Machine(const Settings& settings, Link& link, Host& host);

  bool accepts_job() const override { return !job_; }
  void send(Job job, Time now) override;
  void receive(Character character, Time now) override;
  std::size_t storable(ByteView bytes, Duration spacing) const override;
  void store(ByteView bytes, Time now) override;
  void transmitter_empty(Time now) override;
  Time deadline() const override;
  void advance(Time now) override;

 private:
  enum class State {
    idle,
    noisy,         // Something other than STX came. NAK follows once the line is quiet.
    receiving,     // We have answered STX.
    connecting,    // We have sent STX.
    sending,       // Our block is going out.
    interrupted,   // A character came during our block. NAK follows once the line is quiet.
    awaiting_ack,  // Our block is out.
  };

  struct ActiveJob {
    JobId id;
    Bytes data;
    int connect_try = 1;
    int send_try = 1;
    bool met_stx = false;  // In this try the partner sent STX instead of an answer.
  };

  // A block that we have refused, and that the partner should send again.
  struct Repetition {
    Code error = ok;
    int bad_tries = 0;
    Time deadline = never;
  };

  void on_character_while_idle(Character character, Time now);
  void on_answer_to_stx(Character character);
  void on_character_while_sending(Character character, Time now);
  void on_answer_to_block(Character character);
  void on_break();
  void on_timeout(Time now);

  void send_stx();
  void send_block();
  void connect_failed(Code code);
  void send_failed(Code code);
  void finish_job(Code code);

  void on_stx();
  void on_block_character(Character character, Time now);
  void finish_block(Time now);
  void refuse_block(Code code, Time now);
  void stop_waiting_for_repetition();

  bool may_start_job() const;
  void become_idle();
  void enter(State state, Time timeout);
  void enter_after_transmitting(State state, Duration timeout);
  void send_nak(std::string_view reason);
  void explain_unwanted(Character character, std::string_view when);

  const Settings settings_;
  Link& link_;
  Host& host_;

  State state_ = State::idle;
  Time timeout_ = never;
  std::optional<Duration> timeout_once_sent_;
  std::optional<ActiveJob> job_;
  BlockReader block_;
  std::size_t room_ = 0;
  Repetition repetition_;
  bool nak_is_last_sent_ = false;
  bool in_break_ = false;
  bool withheld_answer_ = false;  // To force a conflict with the next job.
};

}  // namespace si2emu::drivers::p3964
