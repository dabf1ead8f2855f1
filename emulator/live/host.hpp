#pragma once

#include <map>

#include "emulator/line/line.hpp"

/// The one place that knows whether the computer has kept us or APP from running.
namespace si2emu::live {

/// What the host has done to a run.
struct HostRecord {
  bool has_stalled = false;
  std::optional<line::Finding> doubted;  ///< The first that a stall may have caused.
  bool had_company = false;              ///< Other runs of ours went on meanwhile.
  bool was_busy = false;                 ///< With other programs, when the run ended.
};

/// Keeps the stalls of one bench, and holds back the findings that they may have caused.
class HostWatch {
 public:
  /// The line must do nothing more once this is gone.
  void watch(line::Line& line);
  /// We were woken this much too late, while a client was on that line.
  void note_stall(line::Line& line, Duration length);
  HostRecord record() const;

 private:
  struct Stalls {
    Time last = never;
    Time last_long = never;
  };

  bool may_explain(line::Line& line, const line::Finding& finding);

  std::map<const line::Line*, Stalls> stalls_;
  HostRecord record_;
};

}  // namespace si2emu::live
