#pragma once

#include "emulator/bench/bench.hpp"

namespace si2emu::scenario {

/// The telegrams that have got through on one line, in their order.
struct Dialogue {
  static constexpr std::size_t max_turns = 100'000;

  struct Turn {
    drivers::Side from;
    Time time;                 ///< When it was accepted.
    bool plc_had_job = false;  ///< The PLC was ready to send before that.
    bool is_unasked = false;   ///< The PLC sends it whatever APP does, as it does a heartbeat.
    bool is_reply = false;     ///< A rule or a program has sent it because of APP's telegram.
    bool is_periodic = false;  ///< A rule with `every` has sent it, so it is surely unasked.
    Time begun_at{};           ///< Of the PLC's telegrams only.
    Bytes head;                ///< Its first bytes.
  };

  std::string line;  ///< Its key.
  bool is_main = true;
  std::vector<Turn> turns;
  std::vector<drivers::Hardship> hardships;  ///< Those of its protocol.
};

std::vector<drivers::Hardship> hardships_of(bench::Bench& bench, std::size_t line);

/// Writes a line's dialogue down.
class DialogueRecorder final : private line::ProbeListener {
 public:
  /// The bench must do nothing more once this is gone.
  DialogueRecorder(bench::Bench& bench, std::size_t line);

  bool is_empty() const { return turns_.empty(); }
  const Dialogue::Turn& latest() const { return latest_; }
  Dialogue dialogue() const;

 private:
  void on_telegram(const drivers::Telegram& telegram) override;
  void on_moment(drivers::Side from, drivers::Moment moment) override;
  void classify(Dialogue::Turn& turn);

  bench::Bench& bench_;
  const std::size_t line_;
  std::vector<Dialogue::Turn> turns_;
  Dialogue::Turn latest_{};
  std::optional<Dialogue::Turn> request_;  // APP's last telegram, until the PLC has answered it.
  std::vector<std::size_t> slow_replies_;  // Of a program, by their index.
  unit::Mailboxes::Origin origin_{};       // Of the PLC's telegram that is under way.
  Time begun_at_{};
  bool plc_had_job_ = false;
  bool program_has_heartbeat_ = false;
};

}  // namespace si2emu::scenario
