#pragma once

#include "emulator/stress/judge.hpp"

/// A run of `stress` as text, with spaces between its parts. Each telegram takes 100 ms.
///
///     >A     APP's telegram, with one try for each >     -A     one without a handshake
///     <a     a rule's reply                              =a     a send step behind a receive
///     !u     a send step in front of any receive         ~h     a rule with `every`
///     %p     a STEP 5 program's                          #r     the protocol's own answer
///     ???    tries that lead to nothing                  +500   milliseconds pass
///     *      the hardship begins                         /      it is over, if not at once
///
/// `@answer` or `@unasked` behind a telegram is its `role`.
namespace si2emu::test {

stress::Observed run_of(const std::string& text, stress::Ending ending = stress::Ending::success);
/// `stays`: APP had to be ended.
stress::Baseline baseline_of(const std::vector<std::string>& clean_runs, bool stays = false);
stress::Case case_of(stress::Hardship::Kind kind);
/// `pass`, `undecided`, `not applied`, or the name of the first error.
std::string word_for(const scenario::Verdict& verdict);

}  // namespace si2emu::test
