#pragma once

#include <atomic>
#include <chrono>
#include <map>
#include <mutex>

#include "emulator/scenario/files.hpp"
#include "emulator/scenario/result.hpp"
#include "emulator/scenario/scenario.hpp"

namespace si2emu::scenario {

/// The reason to skip the scenarios that an interruption has kept from running.
inline constexpr std::string_view skipped_by_interruption = "the run was interrupted";

/// Many scenarios, and who hears of their results.
struct Suite {
  std::vector<ScenarioFile> files;
  std::vector<ScenarioFile> files_of_other_shards;
  LoadOptions load;
  std::size_t jobs = 1;
  std::size_t jobs_with_app = 1;
  /// Only those whose name or path has one of these in it, in any letter case.
  std::vector<std::string> filters;
  bool is_strict = false;            ///< Error findings and lapses fail a scenario.
  bool needs_testing_steps = false;  ///< A scenario without any is refused before it runs.

  /// May change a document before it is read. Gives a reason to skip it, or nothing.
  std::function<std::string(Node&)> adapt;
  /// May change what has been read.
  std::function<void(bench::Setup&)> adapt_setup;
  /// Called once, before the first scenario starts.
  std::function<void()> on_begin;
  /// Called before each scenario starts. With several `jobs`, from several threads.
  std::function<void(const Scenario&, line::Trace&)> on_start;
  /// Called in the order of the files, and never twice at once.
  std::function<void(const Result&)> on_result;
};

/// One file on its way from being read to being reported.
struct Entry {
  std::size_t index;
  std::chrono::steady_clock::time_point started = std::chrono::steady_clock::now();
  std::string name;
  // With neither of these, a filter has left it out.
  std::optional<Scenario> scenario;
  std::optional<Judgement> judgement;  ///< Set if it is not to be run.
};

/// One run through a suite. It hands out the cases, and reports them in their order.
class SuiteRun {
 public:
  /// Once `interruptions` is not 0, the running cases stop, and the rest are skipped. Every file
  /// gets its result all the same.
  SuiteRun(const Suite& suite, const std::atomic<int>& interruptions)
      : suite_(suite), interruptions_(interruptions) {}

  /// Runs all cases that are left in virtual time, on `jobs` threads. Those with an APP stay.
  void run_virtually();

  // For whoever runs the cases in another way.
  /// The next case. Nothing if there is none.
  std::optional<Entry> take_entry();
  /// For one that has no scenario.
  void report(const Entry& entry) { report(entry, entry.judgement); }
  void report(const Entry& entry, std::optional<Judgement> judgement);

 private:
  void work_off_virtually();
  std::optional<Entry> read_next();
  void read(Entry& entry) const;
  void publish(const Result& result);

  const Suite& suite_;
  const std::atomic<int>& interruptions_;
  std::once_flag begun_;
  std::atomic<std::size_t> next_ = 0;
  std::mutex mutex_;
  std::map<std::size_t, std::optional<Result>> waiting_;
  std::map<std::size_t, Entry> with_app_;
  std::size_t reported_ = 0;
  bool has_shown_interruption_ = false;
};

}  // namespace si2emu::scenario
