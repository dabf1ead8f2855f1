#pragma once

#include "emulator/scenario/record.hpp"

namespace si2emu::scenario {

enum class Status { passed, failed, bad_input, skipped, interrupted, undecided, known };

/// A judge makes it in one go, from what was recorded.
struct Verdict {
  Status status = Status::passed;
  std::vector<Failure> failures;  ///< Empty if it has failed only for its findings.
  std::vector<line::Finding> findings;
  std::vector<std::string> notes;
  std::vector<std::string> gaps;  ///< What it has not judged, and how to have that judged.
  std::string skip_reason;        ///< Also why its faults are known.
  drivers::Harm harm = drivers::Harm::none;  ///< The worst in its failures and in its outcome.
  /// Faults of their own, which are told only once `findings` are known ones.
  std::vector<line::Finding> further_findings;

  /// It has run, and has not passed.
  bool has_gone_wrong() const {
    return status == Status::failed || status == Status::interrupted || status == Status::undecided;
  }
  /// Null if there is none.
  const line::Finding* first_error() const;
  /// Why it has gone wrong, in one line.
  std::string reason() const;
};

/// What fails a run, beside its steps and its leftovers.
struct Strictness {
  bool error_findings = false;
  bool lapses = false;
};

/// The failure of the steps or, if they were met, what is left over.
std::vector<Failure> failures_of_steps(const Record& record);
/// `others` are the failures that the record does not know of. `harm` is that of the outcome.
Verdict judge(const Record& record, Strictness strictness, std::vector<Failure> others = {},
              drivers::Harm harm = drivers::Harm::none);

}  // namespace si2emu::scenario
