#pragma once

#include <atomic>

#include "emulator/steps/context.hpp"

namespace si2emu::steps {

/// One run through a list of steps. It stops at the first failure.
class Script final : public bench::Actor {
 public:
  /// `steps` must outlive the script.
  explicit Script(std::span<const Step> steps);

  // These are called from within the bench, and must neither move its clock nor remove a script.
  std::function<void(const Step&, const StepContext&)> on_step_done;
  std::function<void()> on_finished;
  /// In real time, a long run of steps that never wait must let the line have its turn.
  bool yields = false;
  /// If set, a step waits until this allows it, and so does its time limit.
  std::function<bool(const Step&)> may_begin;
  /// Asked when a step has run out of time. If it gives true, the step may wait a little longer.
  std::function<bool()> has_grace;
  /// If set, it is called in place of each step that depends on the very characters that cross.
  Action in_place_of_bytes;
  Programs* programs = nullptr;
  /// If set, the script is interrupted as soon as this is not 0.
  const std::atomic<int>* interruptions = nullptr;

  bool finished() const override { return finished_; }
  const std::optional<Failure>& failure() const { return failure_; }
  /// The step that is waiting, or that failed. Null if there is none.
  const Step* current() const;
  /// The current step has been called, and is not met yet.
  bool is_within_step() const { return context_ && !context_->first; }
  /// No step does anything, and their time stands still, until `resume`.
  void pause(Time now) { paused_at_ = std::min(paused_at_, now); }
  void resume(Time now);
  /// Ends the script as if the current step had failed for this reason.
  void abort(std::string message);
  /// The same, because the user has asked for it.
  void interrupt();
  bool was_interrupted() const { return was_interrupted_; }

  Time deadline() const override { return paused_at_ == never && !is_held_ ? deadline_ : never; }
  bool follows_characters() const override {
    return context_ && (current()->kind->traits & follows_bytes) != 0;
  }
  bool poll(bench::Bench& bench) override;

 private:
  struct Frame {
    std::span<const Step> steps;
    std::uint64_t times = 1;
    std::uint64_t round = 1;
    std::size_t index = 0;
  };

  bool begin_step(bench::Bench& bench);
  bool find_next_action();
  void fail(Failure failure);
  void finish();

  std::vector<Frame> frames_;
  std::optional<StepContext> context_;
  Time deadline_ = at_once;
  Time paused_at_ = never;
  Time busy_since_{};
  int steps_without_pause_ = 0;
  bool is_held_ = false;
  bool finished_ = false;
  bool was_interrupted_ = false;
  std::optional<Failure> failure_;
};

}  // namespace si2emu::steps
