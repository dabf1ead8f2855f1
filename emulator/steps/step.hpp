#pragma once

#include <functional>
#include <optional>
#include <span>

#include "base/time.hpp"
#include "emulator/notation/address.hpp"
#include "emulator/notation/regex.hpp"
#include "emulator/notation/shape.hpp"
#include "emulator/unit/origin.hpp"

namespace si2emu::bench {
struct Setup;
}

namespace si2emu::steps {

inline constexpr Duration default_within = 30s;
inline constexpr const char* how_to_list_steps = "begin each step with '- '";

struct StepContext;

/// Called whenever something may have changed, until it gives true or throws `Failure`. It keeps no
/// state of its own, so that one step can run many times and on several benches.
using Action = std::function<bool(StepContext&)>;

/// What a kind of step is like.
enum Trait : unsigned {
  waits = 1 << 0,            ///< Takes `within`, with `default_within`.
  takes_its_time = 1 << 1,   ///< Takes `within`, and has no limit without it.
  tests = 1 << 2,            ///< A scenario with such a step tests something.
  speaks_for_pc = 1 << 3,    ///< Cannot be used when APP is the far end.
  needs_partner = 1 << 4,    ///< Calls for the station that plugs itself in on demand.
  acts_on_plc = 1 << 5,      ///< Takes `plc`, and needs it if there are several.
  acts_on_values = 1 << 6,   ///< With `acts_on_plc`: a device will do in place of a PLC.
  may_name_plc = 1 << 7,     ///< Takes `plc`, and means the whole line without it.
  tests_far_end = 1 << 8,    ///< Proves nothing of an APP that has never opened the port.
  listens_to_app = 1 << 9,   ///< Cannot fail if nobody is at the far end.
  follows_bytes = 1 << 10,   ///< Depends on the very characters that cross, or on their number.
  acts_on_cable = 1 << 11,   ///< Needs a serial line.
  sends_to_app = 1 << 12,    ///< Takes `role`.
  hears_app = 1 << 13,       ///< Waits for bytes from APP, where others take a telegram.
  needs_programs = 1 << 14,  ///< Works only on a run that starts APP.
  needs_no_port = 1 << 15,   ///< It may run before APP has opened the port.
  reads_output = 1 << 16,    ///< APP must not hold its output back in a buffer.
};

struct StepText;

struct StepKind {
  std::string_view keyword;
  Action (*parse)(const StepText&);  ///< Throws `InputError`. Null for `repeat`.
  unsigned traits = 0;
  Shape argument;
  std::string_view summary;
  Keys own_options;

  /// The keys that may stand beside its keyword: its own, and those that its traits bring.
  Keys options() const;
};
using StepKinds = std::vector<StepKind>;

/// What steps are read against.
struct StepScope {
  const bench::Setup& setup;
  const StepKinds& kinds;
  bool has_app = false;
  bool may_read_files = true;
  bool keeps_text = false;  ///< Whether `Step::text` is wanted.
  /// Set only where programs may be started.
  RegexMaker make_regex;
};

/// A step as written, for the parser of its kind.
struct StepText {
  const Node& argument;
  const Node& whole;
  const StepScope& scope;
  std::size_t plc;  ///< The one that it names, or else the first, which a bench may lack.

  const Node* option(std::string_view name) const { return whole.find(name); }
  const Records& records() const;
  Vocabulary vocabulary() const;
};

struct Step {
  const StepKind* kind = nullptr;
  Span span;
  Node text;
  Action action;  ///< Empty for `repeat`.
  std::size_t plc = 0;
  std::optional<Duration> within;
  std::string because;
  std::optional<unit::Role> role;

  std::uint64_t times = 0;
  std::vector<Step> body;
};

/// The kinds of step that belong to no device.
StepKinds general_steps();
Shape steps_shape(const StepKinds& kinds);
/// Throws `InputError`.
std::vector<Step> parse_steps(const Node& list, const StepScope& scope);
/// The traits that any of the steps has.
unsigned traits_of(std::span<const Step> steps);

}  // namespace si2emu::steps
