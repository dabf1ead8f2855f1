#pragma once

#include <atomic>
#include <memory>
#include <mutex>

#include "emulator/step5/program.hpp"

namespace si2emu::step5 {

/// How often each statement has run, over many PLCs and on many threads.
class Coverage {
 public:
  struct CountedBlock {
    Block block;
    std::vector<std::atomic<std::uint64_t>> runs;  ///< By the word.

    /// `code` tells the statement from one that a programmer has put in its place.
    void count(std::size_t offset, Word code) {
      if (offset < runs.size() && word_at(block.body, 2 * offset) == code)
        runs[offset].fetch_add(1, std::memory_order_relaxed);
    }
  };
  using Counters = std::map<plc::BlockId, CountedBlock*>;

  /// For a PLC with this program. They are valid as long as the coverage is.
  Counters counters_for(const Program& program);

  // For when all PLCs have ended.
  bool empty() const { return files_.empty(); }
  std::string as_lcov() const;
  /// The share that has run, and the places that have not.
  std::string summary() const;

 private:
  using File = std::map<plc::BlockId, CountedBlock>;

  std::mutex mutex_;
  std::map<std::string, File> files_;  // By the text in which the lines are counted.
};

}  // namespace si2emu::step5
