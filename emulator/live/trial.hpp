#pragma once

#include "emulator/live/injector.hpp"
#include "emulator/scenario/result.hpp"
#include "emulator/scenario/scenario.hpp"

namespace si2emu::live {

inline constexpr std::string_view never_came = "the hardship found no place in this run";

/// Puts APP through a scenario's hardship, and says when that is over and how APP has done.
///
/// The steps stand still from the hardship until the line has recovered, so that its time is not
/// taken from theirs.
class Trial final : private line::ProbeListener {
 public:
  /// All must outlive it. Throws `InputError`.
  Trial(bench::Bench& bench, const scenario::HardshipPlan& plan, steps::Script& script);

  void start();
  /// Due now and then. True if there is nothing more to wait for, whatever the steps and APP do.
  bool is_over();
  /// Whether an APP that never exits has shown enough to be ended.
  bool has_seen_enough() const;
  /// After an ambiguous or a fatal hardship, the steps and APP's exit status do not count.
  bool overrules_steps() const;
  /// Due before the steps are judged.
  void end();
  /// Due last. `has_succeeded`: APP has exited by itself, with 0.
  void judge(scenario::Result& result, bool has_succeeded) const;

 private:
  using Kind = drivers::Hardship::Kind;

  void on_telegram(const drivers::Telegram& telegram) override;
  void on_moment(drivers::Side from, drivers::Moment moment) override;
  void judge_recovery(scenario::Result& result, bool has_succeeded) const;
  Kind kind() const { return injector_.hardship().kind; }
  bool stops_sending() const {
    return injector_.hardship().means == drivers::Hardship::Means::stop_sending;
  }
  bool waits_for_answer() const { return plan_.app_waits && last_sender_ == drivers::Side::pc; }
  bool lacks_rest_of_answer() const { return plan_.exits_after && !has_got_rest_; }
  bool has_waited_for_rest() const;
  bool hangs() const;
  bool must_resume() const;
  Duration silence() const;
  Duration silence_but_for_heartbeats() const;
  Duration patience() const;

  bench::Bench& bench_;
  const line::Probe& probe_;
  const scenario::HardshipPlan& plan_;
  steps::Script& script_;
  scenario::DialogueRecorder recorder_;
  Injector injector_;

  Time last_telegram_{};     // Heartbeats do not count here, and not as `last_sender_`.
  Time last_before_loss_{};  // Of any telegram.
  Time ended_at_{};
  std::array<Time, 2> begun_at_{};  // Of each side's latest telegram.
  std::optional<drivers::Side> last_sender_;
  Bytes last_from_plc_;
  bool has_recovered_ = false;
  bool has_gone_on_ = false;
  bool has_heard_plc_again_ = false;
  bool has_got_rest_ = false;
  bool has_got_duplicate_ = false;
  bool has_fallen_silent_ = false;
};

}  // namespace si2emu::live
