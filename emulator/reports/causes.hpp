#pragma once

#include "emulator/reports/report.hpp"

namespace si2emu::reports {

/// Sorts many results by what has gone wrong in them, so that each cause is told once.
class Causes {
 public:
  struct Options {
    /// Failures that no finding explains are causes too.
    bool includes_failures = false;
    /// Whether that case can fail for something that deserves only a warning.
    std::function<bool(const Result&)> may_fail_mildly = [](const Result& /*result*/) {
      return false;
    };
    /// The command that runs that case again.
    std::function<std::string(const Result&)> command_for;
  };

  explicit Causes(Options options) : options_(std::move(options)) {}

  void add(const Result& result);
  /// Errors first, then warnings. Empty if there are none.
  std::string report(Palette palette) const;

 private:
  struct Cause {
    std::optional<line::Finding> finding;  // Unset for a failure that no finding explains.
    Result first;
    std::vector<std::string> cases;

    bool is_error() const { return !finding || finding->is_error(); }
    bool is_same(const Result& result, const line::Finding* other) const;
  };

  void add(const Result& result, const line::Finding* finding);
  std::string describe(const Cause& cause, Palette palette) const;
  std::string describe_finding(const Cause& cause, Palette palette) const;

  const Options options_;
  std::vector<Cause> causes_;
};

}  // namespace si2emu::reports
