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
  std::string filter;      ///< Only those whose name or path has this in it, in any letter case.
  bool is_strict = false;  ///< Error findings and warnings about DB1 fail a scenario.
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
  std::function<void(Result&)> on_result;
};

/// One file on its way from being read to being reported.
struct Case {
  std::size_t index;
  std::chrono::steady_clock::time_point started = std::chrono::steady_clock::now();
  Result result;
  bool filtered_out = false;
  std::optional<Scenario> scenario;  ///< Set if there is something to run.
  line::Trace trace;
};

/// One run through a suite. It hands out the cases, and reports them in their order.
class SuiteRun {
 public:
  /// Once `interruptions` is not 0, the running cases stop, and the rest are skipped. Every file
  /// gets its result all the same.
  SuiteRun(const Suite& suite, const std::atomic<int>& interruptions)
      : suite_(suite), interruptions_(interruptions) {}

  /// Runs all cases that are left in virtual time, on `jobs` threads.
  void run_virtually();

  // For whoever runs the cases in another way.
  std::optional<std::size_t> take_index();
  /// False if the case has its result already, and is not to be run.
  bool prepare(Case& one);
  void report(Case& one);

 private:
  void work_off_virtually();
  void publish(Result& result);

  const Suite& suite_;
  const std::atomic<int>& interruptions_;
  std::once_flag begun_;
  std::atomic<std::size_t> next_ = 0;
  std::mutex mutex_;
  std::map<std::size_t, std::optional<Result>> waiting_;
  std::size_t reported_ = 0;
  bool has_shown_interruption_ = false;
};

}  // namespace si2emu::scenario
