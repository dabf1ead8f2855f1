#pragma once

#include <set>

#include "emulator/live/host.hpp"
#include "emulator/scenario/verdict.hpp"

/// A case that a busy host may have spoiled is run again, alone, and its runs are judged together.
///
/// The last run counts. But a failure that had nothing to do with time stays a failure, since APP's
/// fault may show only now and then.
namespace si2emu::stress {

/// One run of a case.
struct Look {
  scenario::Verdict verdict;
  live::HostRecord host;
};

/// What all cases so far have shown, so that none is run again in vain.
class Experience {
 public:
  /// Due after each run, with all those of its case.
  void learn(std::span<const Look> looks);
  bool wants_another(std::span<const Look> looks) const;

 private:
  std::set<const drivers::Rule*> confirmed_;  // APP has broken them when it was alone.
  int spoiled_in_a_row_ = 0;
};

/// The look whose evidence belongs to the verdict on all.
std::size_t deciding_look(std::span<const Look> looks);
scenario::Verdict judge_together(std::span<const Look> looks);

}  // namespace si2emu::stress
