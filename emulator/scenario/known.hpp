#pragma once

#include "emulator/scenario/verdict.hpp"

namespace si2emu::scenario {

/// An entry of a scenario's key `known`: a fault of APP that the team lives with.
struct KnownFault {
  std::string finding;
  std::string case_part;  ///< Empty for any case.
  std::string reason;
  Span span;

  static Shape shape();
  /// Throws `InputError`.
  static std::vector<KnownFault> parse_all(const Node& node);
  bool covers(const line::Finding& one, std::string_view case_name) const;
};

/// The same verdict, but `known` if it has failed only for known faults, and for what follows from
/// them in the steps and in the outcome.
Verdict with_known_faults(Verdict verdict, std::span<const KnownFault> known,
                          std::string_view case_name);

}  // namespace si2emu::scenario
