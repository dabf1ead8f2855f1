#pragma once

#include <deque>

#include "emulator/live/pilot.hpp"
#include "emulator/stress/observed.hpp"

namespace si2emu::stress {

/// Writes one line's dialogue down.
class Scribe final : private line::ProbeListener, private plc::Si2Observer {
 public:
  /// The bench must do nothing more once this is gone.
  Scribe(bench::Bench& bench, std::size_t line);

  Dialogue& dialogue() { return dialogue_; }
  /// A step has given the PLC a telegram.
  void note_order(unit::Origin origin);
  std::function<void(const Turn&)> on_turn;

 private:
  struct Order {
    unit::Origin origin;
    Time time{};
    std::optional<Bytes> request;  // What the program had in its mailbox then.
  };

  void job_requested() override;
  void on_moment(Side from, drivers::Moment moment) override;
  void on_telegram(const drivers::Telegram& telegram) override;
  Turn turn_of_app(const drivers::Telegram& telegram);
  Turn turn_of_plc(const drivers::Telegram& telegram) const;
  std::optional<std::size_t> find_request(const Order& order) const;
  bool has_job() const { return bench_.line(line_).near_end().station()->has_job(); }

  bench::Bench& bench_;
  const std::size_t line_;
  Dialogue dialogue_;
  Order latest_order_;
  Order order_under_way_;
  Time plc_began_{};
  Time app_began_{};
  Time app_completed_ = never;
  bool met_job_ = false;
  std::vector<std::pair<std::size_t, Time>> requests_;  // APP's turns, and when the PLC had them.
};

/// Watches a run, and changes nothing in it.
class Observer : public live::Pilot {
 public:
  void board(bench::Bench& bench, steps::Script& script) override;
  void on_start() override;
  void on_step_done(const steps::Step& step, const steps::StepContext& context) override;
  void on_end() override;
  void leave() override;

  /// Due once, when the run is over.
  virtual Observed finish(live::AppRecord run);

 protected:
  bench::Bench& bench() const { return *bench_; }
  const Dialogue& dialogue(std::size_t line) { return scribes_[line].dialogue(); }
  const StepsSeen& steps_seen() const { return steps_; }
  std::size_t telegrams_of_app() const { return telegrams_of_app_; }
  virtual void on_turn(std::size_t line, const Turn& turn);

 private:
  bench::Bench* bench_ = nullptr;
  std::deque<Scribe> scribes_;
  StepsSeen steps_;
  std::size_t telegrams_of_app_ = 0;
  std::size_t open_cues_ = 0;  // The latest ones, which wait for the telegram that is under way.
  bool has_listened_ = false;
};

/// The hardships of the protocol that is spoken there.
std::vector<Hardship> hardships_of(bench::Bench& bench, std::size_t line);

}  // namespace si2emu::stress
