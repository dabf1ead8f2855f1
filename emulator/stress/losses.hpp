#pragma once

#include "emulator/stress/plan.hpp"
#include "emulator/stress/table.hpp"

/// Compares a run's dialogue with that of the clean run.
namespace si2emu::stress {

/// A telegram of the clean run that is missing.
struct Loss {
  /// Whether APP knows of it.
  enum class Notice {
    sure,
    by_its_wait,  ///< It has not gone on at its usual time.
    none,         ///< It cannot see the loss.
    // With these it is taken not to need the telegram.
    has_gone_on,  ///< At its usual time.
    made_good,    ///< The same telegram has come later, though less often than in the clean run.
    // With these nobody can tell.
    out_of_time,  ///< It was behind its usual times, and has exited before this one was due.
    replaced,     ///< A new telegram of the same length has come in its place.
    left_early,   ///< It has lost an unasked telegram, and has exited sooner than usual.
  };

  Missing what;
  std::size_t turn;  ///< Of the baseline.
  Notice notice = Notice::sure;
  int tries = 0;                       ///< For one that APP has given up.
  bool follows_lost_telegram = false;  ///< An unasked one, for which APP may be waiting.
  /// It is given up if APP talks on: a request that the line has lost, or a telegram that APP has
  /// kept sending in the clean run. APP has not sent it since.
  bool is_abandoned = false;

  bool is_noticed() const { return notice == Notice::sure || notice == Notice::by_its_wait; }
  bool is_unclear() const { return notice >= Notice::out_of_time; }
};

/// One that APP has given up comes first, and the others in the order of the clean run.
std::vector<Loss> find_losses(const Case& which, const Baseline& baseline, const Dialogue& run,
                              const Injection& injection);

/// If APP has not repeated a refused telegram, and only its next poll looks as if it had: the time
/// after which that has come.
std::optional<Duration> find_poll_in_place_of_repetition(const Case& which,
                                                         const Baseline& baseline,
                                                         const Dialogue& run,
                                                         const Injection& injection);

}  // namespace si2emu::stress
