#pragma once

#include "emulator/live/app_record.hpp"
#include "emulator/live/pilot.hpp"
#include "emulator/ports/interruption.hpp"
#include "emulator/scenario/suite.hpp"

namespace si2emu::live {

/// Says which runs one scenario needs, and gives the verdict on them.
class Examiner {
 public:
  struct Order {
    Pilot* pilot = nullptr;  ///< It stays the examiner's.
    bool needs_quiet =
        false;  ///< It waits until all others are done. The examiner is then asked again.
    bool is_traced = true;
    ports::WallClock::time_point not_before;
  };

  virtual ~Examiner() = default;

  /// Nothing once it has seen enough. Throws `InputError`.
  virtual std::optional<Order> next_run() = 0;
  /// What the last order has brought.
  virtual void take(AppRecord record) = 0;
  /// After at least one `take`. An interruption may have cut the runs short.
  virtual scenario::Judgement conclude() = 0;
};

/// The scenario outlives what it makes. It may throw `InputError`.
using ExaminerMaker = std::function<std::unique_ptr<Examiner>(const scenario::Scenario&)>;

/// Runs those scenarios that have an APP in real time, and the others in virtual time. After one
/// signal the running ones are wound up. After a second, APP is killed at once.
void run_with_app(const scenario::Suite& suite, const AppOptions& app, const ExaminerMaker& make,
                  const ports::Interruption& interruption);

}  // namespace si2emu::live
