#pragma once

#include "emulator/bench/bench.hpp"

namespace si2emu::live {

/// Makes one hardship happen at its place in the dialogue.
class Injector final : public bench::Actor, private line::ProbeListener {
 public:
  /// It hits the first fitting telegram from number `telegram` on. The bench must do nothing more
  /// once this is gone.
  Injector(bench::Bench& bench, std::size_t line, drivers::Hardship hardship,
           std::uint64_t telegram);
  ~Injector() override { bench_.remove(*this); }

  /// Due when APP is there.
  void start();
  /// Ends whatever is still going on.
  void lift();

  const drivers::Hardship& hardship() const { return hardship_; }
  bool has_begun() const { return began_at_ != never; }
  /// Its moment has passed without it.
  bool has_missed() const { return has_missed_; }
  /// It keeps something back, or keeps APP from sending, so steps may have to wait.
  bool is_holding() const {
    return phase_ == Phase::holding ||
           (phase_ == Phase::lasting && hardship_.means == drivers::Hardship::Means::stop_sending);
  }
  /// When the line and the PLC are as usual again. `never` until it has begun.
  Time over_at() const { return over_at_; }

  std::function<void()> on_begin;

  bool finished() const override { return false; }
  Time deadline() const override { return due_; }
  bool poll(bench::Bench& bench) override;

 private:
  enum class Phase { counting, awaiting_moment, holding, armed, lasting, done };

  void on_telegram(const drivers::Telegram& telegram) override;
  void on_moment(drivers::Side from, drivers::Moment moment) override;
  void reach_place();
  void trigger(drivers::Side from);
  void arm(line::FaultKind kind, std::optional<line::Direction> direction, std::uint64_t count = 1);
  void stop_sender();
  bool has_come_too_late() const;
  void begin(Duration length = {});
  void inject(Bytes bytes, std::string meaning);
  bool poll_holding();
  bool poll_joined_read();
  void act_on_station();
  drivers::Station& station() { return *line_.near_end().station(); }
  std::uint64_t telegrams_sent() {
    return line_.near_end().counted(drivers::Counter::telegrams_sent);
  }
  plc::Plc& plc() { return bench_.units().front().plc(); }

  bench::Bench& bench_;
  line::Line& line_;
  bench::FarEnd& far_end_;
  const drivers::Hardship hardship_;
  std::uint64_t telegrams_to_pass_;
  Phase phase_ = Phase::counting;
  bool has_started_ = false;
  bool has_missed_ = false;
  Time due_ = never;
  Time began_at_ = never;
  Time over_at_ = never;
  std::uint64_t sent_before_holding_ = 0;
};

}  // namespace si2emu::live
