#pragma once

#include "emulator/bench/bench.hpp"
#include "emulator/scenario/scenario.hpp"

namespace si2emu::inspect {

/// Notes what happens at the mailboxes and what the user does, as the steps that repeat it.
///
/// Telegrams are noted as they reach the input buffer or leave the send mailbox. So it makes no
/// difference whether the user sent a step for them, or set the coordination bits by hand.
class Recorder {
 public:
  static constexpr std::size_t max_steps = 10'000;

  /// Both must outlive it. The bench must do nothing more once the recorder is gone.
  Recorder(bench::Bench& bench, const scenario::Scenario& scenario);

  /// A step of the user's that has been carried out.
  void add(const steps::Step& step);
  Node as_scenario() const;
  bool is_for_app() const;
  bool is_full() const { return steps_.size() >= max_steps; }

 private:
  class Listener;

  void record(Node step, const unit::Unit& unit);
  void record_waiting(Node step, const unit::Unit& unit);
  void add_write(const Node& values, std::size_t plc);

  bench::Bench& bench_;
  const scenario::Scenario& scenario_;
  std::vector<std::unique_ptr<plc::Si2Observer>> listeners_;
  std::vector<Node> steps_;
  Time last_step_;
};

}  // namespace si2emu::inspect
