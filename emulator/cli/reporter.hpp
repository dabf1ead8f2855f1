#pragma once

#include "emulator/cli/commands.hpp"
#include "emulator/reports/causes.hpp"
#include "emulator/reports/report.hpp"

namespace si2emu::cli {

/// Prints results as they come, and at the end their causes and the summary.
class Reporter {
 public:
  /// If `causes` includes failures, they are not printed with each result. `options` must outlive
  /// it.
  Reporter(const SuiteOptions& options, reports::Causes::Options causes);

  const reports::Tally& tally() const { return tally_; }

  /// That many more results are to come.
  void expect(std::size_t count);
  void add(const scenario::Result& result);
  /// At once, between the results.
  void say(const std::string& note);
  void warn(const Diagnostic& warning);
  /// On a terminal, how far the run that is going on has come. Empty for none.
  void show_activity(std::string text);
  /// `notes`, and then what a pass does not cover, stand in front of the summary.
  void finish(const std::vector<std::string>& notes, const std::vector<std::string>& gaps);

 private:
  void show(const scenario::Result& result);
  void show_progress() const;
  void clear_progress() const;

  const SuiteOptions& options_;
  const Palette palette_;
  const bool groups_failures_;
  reports::Causes causes_;
  reports::Tally tally_;
  std::size_t total_ = 0;
  std::string activity_;
  std::vector<std::string> gaps_;  // Of the results.
  // For as long as APP has left each case at once, so that this can be said just once.
  std::vector<scenario::Result> held_;
};

/// The command as it was typed, but for what `arguments` replaces, and without its output files.
std::string command_with(const SuiteOptions& options, const std::vector<std::string>& arguments);
/// As a shell needs it.
std::string quote_command(const std::vector<std::string>& words);

}  // namespace si2emu::cli
