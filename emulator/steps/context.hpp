#pragma once

#include <any>
#include <variant>

#include "emulator/bench/bench.hpp"
#include "emulator/steps/excuses.hpp"
#include "emulator/steps/programs.hpp"
#include "emulator/steps/step.hpp"

namespace si2emu::steps {

/// A value that a step has read.
struct Reading {
  std::string name;  ///< As the user wrote it.
  std::variant<std::int64_t, std::string> value;
  std::string shown;  ///< For people.
};

/// What a running step knows, and can say.
struct StepContext {
  StepContext(bench::Bench& on, std::size_t plc, Time start, Time end)
      : bench(on), plc_index(plc), started(start), due(end) {}

  bench::Bench& bench;
  std::size_t plc_index;
  Time started;
  Time due;                      ///< The end of its `within`.
  bool first = true;             ///< This is the first call.
  Time wake = never;             ///< Set it to be called then, even if nothing happens.
  Programs* programs = nullptr;  ///< Set on a run that has started APP.
  std::vector<Reading> readings;
  std::optional<plc::Delivery> received;
  std::shared_ptr<const Template> sent;  ///< Set if it has put a telegram together from parts.
  std::any progress;                     ///< What a step keeps from one call to the next.

  Time now() const { return bench.now(); }
  // The bench must have a PLC.
  unit::Unit& unit() const { return bench.units()[plc_index]; }
  plc::Plc& plc() const { return unit().plc(); }
  /// Throws `Failure`.
  Bytes fill(const Template& bytes, const std::optional<Request>& request) const {
    return bytes.fill(request, bench.units().empty() ? nullptr : &plc());
  }
  /// If so, this is the step's last call: it may throw a failure that says more than "too late".
  bool expired() const { return now() >= due; }
  /// `within 30 s`
  std::string within() const { return "within " + show_duration(due - started); }
};

}  // namespace si2emu::steps
