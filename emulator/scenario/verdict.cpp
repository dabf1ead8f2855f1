#include "emulator/scenario/verdict.hpp"

#include <algorithm>

namespace si2emu::scenario {

const line::Finding* Verdict::first_error() const {
  const auto error = std::ranges::find_if(findings, &line::Finding::is_error);
  return error == findings.end() ? nullptr : &*error;
}

std::string Verdict::reason() const {
  if (!failures.empty()) return failures.front().message;
  return first_error() != nullptr ? first_error()->summary() : "";
}

std::vector<Failure> failures_of_steps(const Record& record) {
  return record.stuck_at ? std::vector{*record.stuck_at} : record.leftovers;
}

Verdict judge(const Record& record, Strictness strictness, std::vector<Failure> others,
              drivers::Harm harm) {
  std::vector<Failure> failures = std::move(others);
  std::ranges::move(failures_of_steps(record), std::back_inserter(failures));
  if (!failures.empty()) harm = std::max(harm, drivers::Harm::loss);
  if (strictness.lapses && !record.lapses.empty()) harm = drivers::Harm::anything;
  if (strictness.lapses) std::ranges::copy(record.lapses, std::back_inserter(failures));
  const bool has_failed =
      !failures.empty() ||
      (strictness.error_findings && std::ranges::any_of(record.findings, &line::Finding::is_error));
  const Status status = record.steps == Record::Steps::interrupted ? Status::interrupted
                        : has_failed                               ? Status::failed
                                                                   : Status::passed;
  return {
      .status = status, .failures = std::move(failures), .findings = record.findings, .harm = harm};
}

}  // namespace si2emu::scenario
