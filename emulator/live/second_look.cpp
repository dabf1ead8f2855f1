#include "emulator/live/second_look.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace si2emu::live {
namespace {

using line::Finding;
using scenario::Result;

constexpr int most_looks = 4;
// On a host that stalls all the time, running each case again and again would only take long.
constexpr int most_spoiled_looks = 6;

bool is_timing_error(const Finding& finding) {
  return finding.rule->is_error() && finding.rule->depends_on_time;
}

bool shows(const Result& result, const drivers::Rule& rule) {
  return std::ranges::count(result.findings, &rule, &Finding::rule) != 0;
}

// Whatever comes after a slip in time may be a result of that slip.
std::vector<Finding> sure_findings(const Result& result) {
  Time first_slip = result.doubted_at;
  for (const Finding& finding : result.findings) {
    if (is_timing_error(finding)) first_slip = std::min(first_slip, finding.time);
  }
  std::vector<Finding> findings = result.findings;
  std::erase_if(findings, [first_slip](const Finding& finding) {
    return finding.rule->depends_on_time || finding.time >= first_slip;
  });
  return findings;
}

std::optional<Result> sure_failure_in(const Result& result) {
  if (result.status != Result::Status::failed) return std::nullopt;
  Result sure = result;
  sure.findings = sure_findings(result);
  const bool is_sure = result.has_error_finding() ? sure.has_error_finding() : !result.host_stalled;
  return is_sure ? std::optional(std::move(sure)) : std::nullopt;
}

}  // namespace

void SecondLooks::learn(Looks& looks, const Result& result, bool is_host_busy) {
  const bool is_first = looks.count == 1;
  if (is_first && is_host_busy && std::ranges::any_of(result.findings, is_timing_error))
    looks.has_shared_host = true;
  if (!is_first) spoiled_looks_ = result.doubt.empty() ? 0 : spoiled_looks_ + 1;
  // A finding that a stall could explain is not among these.
  if (looks.has_shared_host || (is_first && result.host_stalled)) return;
  for (const Finding& finding : result.findings) confirmed_.insert(finding.rule);
}

bool SecondLooks::has_confirmed_error(const Result& result) const {
  return std::ranges::any_of(result.findings, [this](const Finding& finding) {
    return finding.rule->is_error() && confirmed_.contains(finding.rule);
  });
}

std::string SecondLooks::find_doubt(const Looks& looks, const Result& result) const {
  // Whatever has led to a crash could happen on the plant too.
  if (looks.count == most_looks || shows(result, drivers::rules::crash)) return "";
  if (!result.doubt.empty() && !has_confirmed_error(result))
    return spoiled_looks_ < most_spoiled_looks ? result.doubt : "";
  if (result.host_stalled && result.shows_traffic() && result.findings.empty())
    return result.failures.front().message;
  if (!looks.has_shared_host && !result.host_stalled) return "";
  const Finding* gravest = nullptr;
  for (const Finding& finding : result.findings) {
    if (!finding.rule->depends_on_time || confirmed_.contains(finding.rule)) continue;
    if (gravest == nullptr || (finding.rule->is_error() && !gravest->rule->is_error()))
      gravest = &finding;
  }
  return gravest != nullptr ? fmt::format("{}: {}", gravest->rule->name, gravest->message) : "";
}

Looks SecondLooks::next(Looks looks, const Result& result, std::string doubt) {
  if (!looks.sure_failure) looks.sure_failure = sure_failure_in(result);
  return {.count = looks.count + 1,
          .doubt = std::move(doubt),
          .sure_failure = std::move(looks.sure_failure)};
}

Result SecondLooks::conclude(const Looks& looks, Result result) {
  const bool shows_again = std::ranges::any_of(result.findings, [&looks](const Finding& one) {
    return looks.doubt.starts_with(fmt::format("{}:", one.rule->name));
  });
  if (!looks.sure_failure || result.status == Result::Status::interrupted) {
    if (looks.count > 1 && !result.shows_traffic() && !shows_again)
      result.notes.push_back("this did not show when the case was run again: " + looks.doubt);
    return result;
  }
  // APP's times are those of the run in which it was alone.
  Result failure = *looks.sure_failure;
  for (Finding& finding : result.findings) {
    if (!shows(failure, *finding.rule)) failure.findings.push_back(std::move(finding));
  }
  if (result.status == Result::Status::passed)
    failure.notes.emplace_back(
        "the case passed when it was run again, so this fault comes and goes");
  return failure;
}

}  // namespace si2emu::live
