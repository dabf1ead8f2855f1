#pragma once

#include "emulator/stress/injector.hpp"
#include "emulator/stress/observer.hpp"
#include "emulator/stress/understudy.hpp"

namespace si2emu::stress {

/// Steers a run through a hardship, and ends it when there is nothing more to see.
///
/// - The steps stand still while the line recovers, so that the hardship costs them no time.
/// - An APP that exits is waited for, until it has been silent for too long.
/// - One that never exits is ended as soon as that cannot count against it.
class Trial final : public Observer, private bench::Actor {
 public:
  /// Both must outlive it. `length`: an APP that never exits runs for at least so long.
  Trial(const Case& which, const Baseline& baseline, Duration length)
      : which_(which), baseline_(baseline), length_(length) {}

  void board(bench::Bench& bench, steps::Script& script) override;
  void on_start() override;
  bool steers() const override { return true; }
  bool is_over() override;
  void on_end() override;
  void leave() override;
  Observed finish(live::AppRecord run) override;

 private:
  enum class Phase { undisturbed, recovering, recovered };

  bool finished() const override { return false; }
  Time deadline() const override { return never; }
  bool poll(bench::Bench& bench) override;
  void on_turn(std::size_t line, const Turn& turn) override;

  bool follow_recovery();
  bool are_steps_stuck();
  bool is_at_programs() const;
  bool does_step_wait() const;
  bool needs_understudy();
  bool wait_for_cue(steps::StepContext& context);
  bool has_seen_enough();
  bool is_line_at_rest();
  Duration time_to_store() const;
  Duration silence();
  Duration patience();
  bool is_out_of_time();
  const Injection& injection() const { return injector_->injection(); }
  bool is_applied() const { return injection().state == Injection::State::applied; }
  bool do_steps_matter() const;

  const Case& which_;
  const Baseline& baseline_;
  const Duration length_;
  steps::Script* script_ = nullptr;
  std::optional<Injector> injector_;
  std::optional<Understudy> understudy_;
  live::RestWatch rest_;
  Phase phase_ = Phase::undisturbed;
  std::size_t next_cue_ = 0;
  bool stopped_at_app_ = false;
  Time last_life_{};    // The last telegram on any line that is no heartbeat.
  Time last_of_app_{};  // On the hardship's line.
  Time last_of_hit_side_{};
  Time enough_since_ = never;
  std::optional<Duration> final_silence_;
  std::vector<line::Event> traffic_;
};

}  // namespace si2emu::stress
