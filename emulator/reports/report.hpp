#pragma once

#include "emulator/scenario/result.hpp"

namespace si2emu::reports {

using scenario::Result;
using scenario::Status;

/// The line that says how a scenario ended, without a line feed.
std::string headline(const Result& result, Palette palette = {});
/// All else that there is to say of it: warnings, readings, findings, failures, traffic and APP's
/// output.
std::string details(const Result& result, Palette palette = {});
/// `error late-answer: APP ...`, with a line feed.
std::string headline(const line::Finding& finding, Palette palette = {});
std::string show_details(const line::Finding& finding, std::string_view indent);
/// What it means on the plant, and what to change.
std::string advice(const line::Finding& finding, Palette palette = {});
std::string show_app_output(const scenario::Evidence& evidence);
std::string show_note(std::string_view note, Palette palette = {});

struct Tally {
  std::size_t passed = 0;
  std::size_t failed = 0;
  std::size_t bad_input = 0;
  std::size_t skipped = 0;
  std::size_t interrupted = 0;
  std::size_t undecided = 0;
  std::size_t known = 0;

  void add(const Result& result);
  std::size_t total() const {
    return passed + failed + bad_input + skipped + interrupted + undecided + known;
  }
  /// `3 passed, 1 failed`
  std::string summary(Palette palette = {}) const;
};

}  // namespace si2emu::reports
