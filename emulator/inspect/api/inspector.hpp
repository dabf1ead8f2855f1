#pragma once

#include <list>

#include "emulator/inspect/api/recorder.hpp"
#include "emulator/live/live_bench.hpp"
#include "emulator/steps/place.hpp"

namespace si2emu::inspect {

/// What came of one step.
struct StepResult {
  std::vector<steps::Reading> readings;
  std::optional<plc::Delivery> received;
  std::string received_in_words;
  RecordsPtr records;
};

struct Outcome {
  std::vector<StepResult> results;
  std::uint64_t results_left_out = 0;
  std::optional<Failure> failure;
};

/// What the API, the console and the page do to a live bench. It belongs to the bench's thread.
class Inspector {
 public:
  using Steps = std::shared_ptr<const std::vector<steps::Step>>;

  /// All must outlive it, and the bench must do nothing more once it is gone.
  Inspector(ports::EventLoop& loop, live::LiveBench& live, const scenario::Scenario& scenario);
  ~Inspector();

  live::LiveBench& live() { return live_; }
  bench::Bench& bench() { return live_.bench(); }
  // The first, if the name is empty. Both throw `InputError`.
  std::size_t plc_named(const std::string& name);
  unit::Unit& unit(const std::string& name);
  /// Where this PLC's SI2 is, or else the near end of the main line.
  line::End& end_of(std::size_t plc);
  const Recorder& recorder() const { return *recorder_; }

  /// Runs the steps beside any others that are running.
  void run(Steps steps, std::function<void(Outcome)> on_done);
  /// The same, but if they have not ended by a reset, they begin again with the new bench.
  void run_from_start(Steps steps, std::function<void(Outcome)> on_done);
  void abort(const Steps& steps);
  void reset();

  /// Changes of that place are noted in the trace from now on. Throws `InputError`.
  void watch(const steps::Place& place);
  void unwatch_all();

  /// Counts the bench's moves.
  std::uint64_t version() const { return version_; }
  /// Calls back once, as soon as the version is past `known`.
  void await_change(std::uint64_t known, std::function<void()> callback);

 private:
  struct Run {
    Steps steps;
    steps::Script script;
    Outcome outcome;
    std::function<void(Outcome)> on_done;
    bool restarts = false;
  };
  struct Watch {
    steps::Place place;
    std::optional<std::int64_t> value;
  };

  void on_step_done(Outcome& outcome, const steps::Step& step, const steps::StepContext& context);
  void retire_finished_runs();
  void on_moved();
  void trace_writers(const steps::Place& place);
  std::string describe_change(const Watch& watch);

  live::LiveBench& live_;
  const scenario::Scenario& scenario_;
  std::optional<Recorder> recorder_;
  std::list<Run> runs_;
  ports::Timer retirement_;
  std::vector<Watch> watches_;
  std::uint64_t version_ = 1;
  std::deque<std::function<void()>> waiters_;
};

}  // namespace si2emu::inspect
