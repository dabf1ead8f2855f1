#include "emulator/steps/script.hpp"

#include <utility>

#include <fmt/core.h>

namespace si2emu::steps {
namespace {

constexpr int steps_between_pauses = 200;
constexpr Duration breather = 1ms;
constexpr Duration grace = 500ms;
// Far from where nanoseconds overflow.
constexpr Time end_of_time{100 * 365 * 24h};

}  // namespace

Script::Script(std::span<const Step> steps) : frames_{{steps}} {}

const Step* Script::current() const {
  if (frames_.empty() || frames_.back().index == frames_.back().steps.size()) return nullptr;
  return &frames_.back().steps[frames_.back().index];
}

bool Script::poll(bench::Bench& bench) {
  if (finished_ || paused_at_ != never) return false;
  if (!context_ && !begin_step(bench)) return finished_;
  if (interruptions != nullptr && *interruptions != 0) {
    interrupt();
    return true;
  }
  const Step& step = *current();
  try {
    if (bench.now() > end_of_time) throw Failure{"the scenario has run for more than 100 years"};
    const bool is_replaced = in_place_of_bytes && (step.kind->traits & follows_bytes) != 0;
    if (!(is_replaced ? in_place_of_bytes : step.action)(*context_)) {
      // Even with `within: 0s`, a step sees what its first call has set off.
      if (context_->expired() && !context_->first) {
        throw Failure{"the step did not finish " + context_->within()};
      }
      // A time that has passed would be due again and again, and stop the clock.
      if (context_->wake <= context_->now()) context_->wake = never;
      deadline_ = std::min(context_->wake, context_->due);
      return std::exchange(context_->first, false);
    }
  } catch (Failure& failure) {
    if (context_->expired() && has_grace && has_grace()) {
      deadline_ = context_->due = bench.now() + grace;
      return false;
    }
    fail(std::move(failure));
    return true;
  }
  if (on_step_done) on_step_done(step, *context_);
  if ((step.kind->traits & tests) == 0) {
    for (unit::Unit& unit : bench.units()) unit.mailboxes().jobs().forget_spare_jobs();
  }
  context_.reset();
  deadline_ = at_once;
  ++frames_.back().index;
  return true;
}

bool Script::begin_step(bench::Bench& bench) {
  const Time now = bench.now();
  if (now < deadline_) return false;
  if (busy_since_ != now) steps_without_pause_ = 0;
  busy_since_ = now;
  if (yields && ++steps_without_pause_ > steps_between_pauses) {
    deadline_ = now + breather;
    return false;
  }
  if (!find_next_action()) {
    finish();
    return false;
  }
  const Step& step = *current();
  is_held_ = may_begin && !may_begin(step);
  if (is_held_) return false;
  context_.emplace(bench, step.plc, now, step.within ? now + *step.within : never);
  context_->programs = programs;
  return true;
}

bool Script::find_next_action() {
  while (!frames_.empty()) {
    Frame& frame = frames_.back();
    if (const Step* step = current()) {
      if (step->action) return true;
      frames_.push_back({step->body, step->times});
    } else if (frame.round < frame.times) {
      ++frame.round;
      frame.index = 0;
    } else {
      frames_.pop_back();
      if (!frames_.empty()) ++frames_.back().index;
    }
  }
  return false;
}

void Script::resume(Time now) {
  const Time since = std::exchange(paused_at_, never);
  if (since == never || finished_) return;
  deadline_ = at_once;
  if (!context_) return;
  context_->started += now - since;
  if (context_->due != never) context_->due += now - since;
}

void Script::abort(std::string message) {
  if (!finished_) fail({std::move(message)});
}

void Script::interrupt() {
  if (finished_) return;
  was_interrupted_ = true;
  abort(context_ ? "the run was interrupted while this step was waiting"
                 : "the run was interrupted before this step");
}

void Script::fail(Failure failure) {
  if (const Step* step = current()) {
    if (!failure.span.source) failure.span = step->span;
    failure.requirement = step->because;
    if (!step->because.empty()) failure.details.push_back("required: " + step->because);
  }
  for (const Frame& frame : frames_) {
    if (frame.times > 1)
      failure.details.push_back(fmt::format("in round {} of {}", frame.round, frame.times));
  }
  failure_ = std::move(failure);
  finish();
}

void Script::finish() {
  finished_ = true;
  deadline_ = never;
  context_.reset();
  if (on_finished) on_finished();
}

}  // namespace si2emu::steps
