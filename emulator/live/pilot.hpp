#pragma once

#include "emulator/steps/script.hpp"

namespace si2emu::live {

/// What APP gets to store its last telegram, before it is ended and its outcome is taken.
inline constexpr Duration time_to_store = 500ms;

/// Goes along on a run with APP. It may only watch, or it may steer.
class Pilot {
 public:
  virtual ~Pilot() = default;

  /// Before APP is started. Both live until `leave`.
  virtual void board(bench::Bench& bench, steps::Script& script) = 0;
  /// APP is there, and the steps begin.
  virtual void on_start() = 0;
  virtual void on_step_done(const steps::Step& step, const steps::StepContext& context) = 0;
  /// If so, the run goes on until APP exits or `is_over`, whatever the steps and the options say.
  virtual bool steers() const { return false; }
  /// Asked now and then.
  virtual bool is_over() { return false; }
  /// APP has ended, or is about to be. Its last characters may still be on their way.
  virtual void on_end() = 0;
  virtual void leave() = 0;
};

/// Tells when APP can be ended without cutting a telegram off, which would look like one that
/// nothing has taken.
class RestWatch {
 public:
  /// The wait is short, and begins with the first call.
  bool may_end(bench::Bench& bench);

 private:
  Time waiting_since_ = never;
};

}  // namespace si2emu::live
