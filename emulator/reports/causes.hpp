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
    std::string key;
    bool is_error;
    std::optional<line::Finding> finding;
    Result first;
    std::vector<std::string> cases;
  };

  void add(std::string key, const Result& result, const line::Finding* finding);
  std::string describe(const Cause& cause, Palette palette) const;

  const Options options_;
  std::vector<Cause> causes_;
};

}  // namespace si2emu::reports
