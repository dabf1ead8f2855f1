#pragma once

#include <functional>
#include <memory>
#include <span>

#include "emulator/bench/bench.hpp"
#include "emulator/notation/node.hpp"

namespace si2emu::bench {

inline constexpr Duration default_within = 30s;
inline constexpr const char* how_to_list_steps = "begin each step with '- '";

/// A value that a step has read.
struct Reading {
  std::string name;  ///< As the user wrote it.
  std::variant<std::uint64_t, std::string> value;
  std::string shown;  ///< For people.
};

/// What a running step knows, and can say.
struct StepContext {
  Bench& bench;
  Unit& unit;
  Time started;
  Time due;           ///< The end of its `within`.
  bool first = true;  ///< This is the first call.
  Time wake = never;  ///< Set it to be called then, even if nothing happens.
  std::vector<Reading> readings;
  std::optional<plc::Delivery> received;

  Time now() const { return bench.now(); }
  plc::Plc& plc() const { return unit.plc(); }
  /// If so, this is the step's last call: it may throw a failure that says more than "too late".
  bool expired() const { return now() >= due; }
  /// `within 30 s`
  std::string within() const { return "within " + show_duration(due - started); }
};

/// Called whenever something may have changed, until it gives true or throws `Failure`. It keeps no
/// state of its own, so that one step can run many times and on several benches.
using Action = std::function<bool(StepContext&)>;

/// What a kind of step is like.
enum Trait : unsigned {
  waits = 1,           ///< Takes `within`, with `default_within`.
  takes_its_time = 2,  ///< Takes `within`, and has no limit without it.
  tests = 4,           ///< A scenario with such a step tests something.
  speaks_for_pc = 8,   ///< Cannot be used when APP is the far end.
  needs_partner = 16,  ///< Calls for the built-in partner.
  acts_on_plc = 32,    ///< Takes `plc`, and needs it if there are several.
  tests_far_end = 64,  ///< Proves nothing of an APP that has never opened the port.
  listens_to_app = 128,
};

struct Step;

/// What steps are read against.
struct StepScope {
  const Setup& setup;
  bool has_app = false;
  bool may_read_files = true;
  bool keeps_text = false;  ///< Whether `Step::text` is wanted.
};

/// A step as written, for the parser of its kind.
struct StepText {
  const Node& argument;
  const Node& whole;
  const PlcSetup& plc;
  const StepScope& scope;

  const Node* option(std::string_view name) const { return whole.find(name); }
};

struct StepKind {
  std::string_view keyword;
  Action (*parse)(const StepText&);  ///< Throws `InputError`.
  unsigned traits = 0;
  std::string_view options;  ///< Beside the common ones, separated by spaces.
  std::string_view summary;
};

/// Every kind of step.
std::span<const StepKind> step_kinds();
/// The names that the step `fault` takes.
std::vector<std::string_view> fault_kinds();
/// The line faults, and those protocol faults that this driver, if any, can make.
std::vector<std::string_view> fault_kinds(const drivers::Profile* profile);
/// The keys that may stand beside a kind's keyword.
std::vector<std::string_view> options_of(const StepKind& kind);

struct Step {
  const StepKind* kind = nullptr;
  Span span;
  Node text;
  Action action;  ///< Empty for `repeat`.
  std::size_t unit = 0;
  std::optional<Duration> within;
  std::string because;

  std::uint64_t times = 0;
  std::vector<Step> body;
};

/// Throws `InputError`.
std::vector<Step> parse_steps(const Node& list, const StepScope& scope);
/// The traits that any of the steps has.
unsigned traits_of(std::span<const Step> steps);

}  // namespace si2emu::bench
