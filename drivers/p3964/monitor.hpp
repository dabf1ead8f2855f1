#pragma once

#include "drivers/monitor.hpp"
#include "drivers/p3964/attempts.hpp"
#include "drivers/p3964/diagnosis.hpp"

namespace si2emu::drivers::p3964 {

struct MonitorSettings {
  Settings plc;  ///< Its timers are the limits, and its priority is the opposite of the PC's.
  bool knows_priority = true;
  bool has_times = true;
  bool is_log = false;                      ///< So the two directions never overlap.
  std::optional<Duration> own_ack_timeout;  ///< The PC's, if it is known to differ.
};

/// Judges one 3964(R) station by following the state that a sound one would be in.
///
/// - It allows whatever the manual leaves open: NAK for STX, NAK before a repetition, a pause
///   between tries.
/// - After anything that the procedure does not foresee, and after an error, sound stations differ.
///   The monitor is then *in doubt* until a telegram gets through. In doubt it reports only what is
///   wrong in any state, so that one cause gives one finding.
/// - A time is judged when the next character shows how long it was.
class StationMonitor final : public Monitor {
 public:
  StationMonitor(const MonitorSettings& settings, MonitorListener& listener);

  void heard(Character character, Time now) override;
  void sent(Byte value, bool follows_at_once, Time now) override;
  std::size_t storable(Side from, ByteView bytes, Duration spacing) const override;
  void store(Side from, ByteView bytes, Time now) override;
  void lose_track() override;
  void port_opened() override;
  void input_emptied() override;
  void port_closed(Time now) override;
  void finish(Time now) override;
  Time deadline() const override;
  void advance(Time now) override;

  bool is_idle() const override { return state_ == State::idle && !attempts_.owes_repetition(); }
  bool is_sending() const override;
  bool owes_repetition() const override { return attempts_.owes_repetition(); }
  std::string visible_failure() const override {
    return has_failed_telegram_ ? telegram_not_accepted : "";
  }
  Duration patience() const override { return patience_; }
  std::optional<Byte> doubled_byte() const override { return control::dle; }
  bool has_handshake() const override { return true; }
  std::vector<Hardship> hardships() const override;

 private:
  enum class State {
    idle,
    noisy,            // It has heard something other than STX, and owes NAK.
    owes_go_ahead,    // It has heard STX.
    receiving,        // It has answered that.
    owes_verdict,     // It has heard the whole block.
    awaits_go_ahead,  // It has sent STX.
    must_give_way,    // That has crossed the PLC's, and its priority is low.
    sending,          // It has heard DLE.
    awaits_verdict,   // Its block is out.
    straying,         // It sends without having been invited.
  };

  // In monitor_receiving.cpp: the PC as the receiver.
  void hear_while_idle(Character character, Time now);
  void hear_block(Character character, Time now);
  void answer_stx(Byte value, Time now);
  void answer_unfinished_block(Byte value, Time now);
  void answer_block(Byte value, Time now);
  void judge_answer_time(Time now);
  void judge_missing_answer(bool is_overdue, Time now);
  void judge_refused_starts();
  void begin_receiving(Time now);
  void send_nak(Time now);

  // In monitor_sending.cpp: the PC as the sender.
  void send_while_idle(Byte value, Time now);
  void send_stx(Time now);
  void cross_stx(Time now);
  void hear_answer_to_stx(Character character, Time now);
  void send_while_connecting(Byte value, Time now);
  void begin_sending(State state, Time now);
  void send_block(Byte value, bool follows_at_once, Time now);
  void end_block(Time now);
  void judge_stalled_block(Time now);
  void hear_during_block(Character character, Time now);
  void hear_verdict(Character character, Time now);
  void judge_stray_bytes();
  void report_bad_bcc(bool more_follows);

  void judge_waiting(Time now);
  void enter(State state, Time now);
  void tell_telegram(Side from, bool is_complete, bool is_accepted);
  void report(const Rule& rule, std::string deed);
  void report(Diagnosis diagnosis) { report(*diagnosis.rule, std::move(diagnosis.deed)); }
  void report_even_in_doubt(const Rule& rule, std::string deed);

  const MonitorSettings settings_;
  const Settings& limits_ = settings_.plc;
  const Duration patience_;
  Attempts attempts_;

  State state_ = State::idle;
  Time since_{};  // The state's beginning or, within a block, its last character.
  BlockReader block_;
  Bytes on_line_;  // The PC's block as it was sent.
  bool is_in_doubt_ = false;
  bool is_port_open_ = true;
  bool has_failed_telegram_ = false;
  bool has_sent_a_block_ = false;
  Time unanswered_since_ = never;

  Character last_heard_;
  Byte last_sent_ = 0;
  std::optional<Time> last_nak_;       // Unless STX has come between.
  std::optional<Time> refused_early_;  // The last character of a block that was still sound.
  std::optional<Diagnosis> bad_bcc_;   // Held until we know that the block has really ended.
  bool may_be_in_cut_block_ = false;   // It has sent nothing since a block broke off.
  int refused_starts_ = 0;
  bool met_stx_ = false;
  int ignored_conflicts_ = 0;
  bool bcc_was_dle_ = false;
};

MonitorMaker monitor_for(const MonitorSettings& settings);

}  // namespace si2emu::drivers::p3964
