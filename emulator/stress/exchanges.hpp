#pragma once

#include <map>

#include "emulator/stress/losses.hpp"

namespace si2emu::stress {

/// What the PLC has told APP in one case, beside what it has told it in the clean run. APP may
/// store all of that.
class Exchanges {
 public:
  Exchanges(const UsualDialogue& usual, const Dialogue& run, const Injection& injection);

  /// How much more often a line may come that the clean run has stored so often. A request that was
  /// answered more often than that, such as a poll, is not what brings the line.
  std::size_t allowance_for(std::size_t usual_count) const;
  /// Sound telegrams with data that the clean run never had, though APP has asked nothing new. The
  /// PLC may have counted on, or have lost its memory.
  std::size_t news() const { return news_; }
  /// Each telegram of the clean run has come with the same data, and APP has acknowledged it.
  bool has_all_arrived() const { return has_all_arrived_; }

 private:
  std::map<std::size_t, std::size_t> extra_;  // By how often the clean run had the same exchange.
  std::size_t news_ = 0;
  bool has_all_arrived_ = false;
};

}  // namespace si2emu::stress
