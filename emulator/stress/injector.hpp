#pragma once

#include "emulator/bench/bench.hpp"
#include "emulator/stress/plan.hpp"

namespace si2emu::stress {

/// Makes one hardship happen at its place in the dialogue.
class Injector final : public bench::Actor, private line::ProbeListener {
 public:
  /// `which` must outlive it. Its owner adds it to the bench, which must do nothing more once this
  /// is gone.
  Injector(bench::Bench& bench, const Case& which);

  /// Due when APP is there.
  void start();
  /// Ends whatever is still going on.
  void lift();

  const Injection& injection() const { return injection_; }
  /// It keeps something back, so steps may have to wait.
  bool is_holding() const { return static_cast<bool>(watch_); }
  /// It has happened, or never will.
  bool is_done() const { return phase_ == Phase::done; }

  bool finished() const override { return false; }
  Time deadline() const override { return due_; }
  bool poll(bench::Bench& bench) override;

 private:
  enum class Phase { counting, awaiting_moment, armed, done };

  void on_telegram(const drivers::Telegram& telegram) override;
  void on_moment(Side from, drivers::Moment moment) override;
  void reach_place();
  void trigger(Side from);

  // These run while a character is crossing, so whatever restarts a station waits for `poll`.
  void prepare(const drivers::means::SingleBytes& means);
  void prepare(const drivers::means::JoinedRead& means);
  void prepare(const drivers::means::StrayInFront& means);
  void prepare(const drivers::means::Pauses& means);
  void prepare(const drivers::means::Mistake& means);
  void prepare(const drivers::means::OtherData& means);
  void prepare(const drivers::means::Conflict& means);
  void prepare(const drivers::means::Noise& means);
  void prepare(const drivers::means::HeldJob& means);
  void prepare(const drivers::means::HeldBytes& means);
  void prepare(const drivers::means::StopSending& means);
  void prepare(const drivers::means::LostAnswer& means);
  void prepare(const drivers::means::LostPart& means);
  void prepare(const drivers::means::Unplug& means);
  void prepare(const drivers::means::Stop& means);
  void prepare(const drivers::means::PowerCycle& means);
  void prepare(const drivers::means::DeviceTrouble& means);
  void prepare(const drivers::means::PortLost& means);

  /// The hardship begins when the fault fires, and lasts for `length`.
  void arm(line::Fault fault, Duration length = {});
  void begin(Duration length = {});
  /// It is over as soon as that holds, if that is sooner than `begin` was told.
  void end_when(std::function<bool()> is_over);
  /// `undo_` is due after `length`, but the hardship is over only once APP is back.
  void begin_outage(Duration length, std::function<bool()> is_app_back);
  /// It begins once something is held, unless APP has gone on by then.
  void hold_answer(Duration longest, std::function<bool()> is_held,
                   std::function<bool()> has_asked_again);
  void at(Time time, std::function<void()> action);
  void within_next_character(const std::function<void()>& action);
  void inject(Bytes bytes, std::string meaning);
  line::Line& line() { return bench_.line(which_.line); }
  bench::FarEnd& far_end() { return bench_.far_end(which_.line); }
  drivers::Station& station() { return *line().near_end().station(); }
  std::uint64_t telegrams_sent() {
    return line().near_end().counted(drivers::Counter::telegrams_sent);
  }

  bench::Bench& bench_;
  const Case& which_;
  std::size_t turns_to_pass_;
  std::size_t telegrams_of_app_ = 0;
  std::size_t announcements_of_app_ = 0;
  Phase phase_ = Phase::counting;
  bool has_started_ = false;
  Side hit_ = Side::plc;
  Injection injection_;
  std::function<bool()> watch_;  // It is polled. True if it has changed anything.
  std::function<void()> undo_;
  Time due_ = never;
  std::function<void()> when_due_;
  Time unnoticed_until_ = at_once;  // APP cannot know of the hardship sooner.
};

}  // namespace si2emu::stress
