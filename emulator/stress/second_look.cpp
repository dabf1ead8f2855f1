#include "emulator/stress/second_look.hpp"

#include <algorithm>

namespace si2emu::stress {
namespace {

using line::Finding;
using scenario::Status;
using scenario::Verdict;
using Rules = std::set<const drivers::Rule*>;

constexpr std::size_t most_looks = 4;
// On a host that stalls all the time, running each case again and again would only take long.
constexpr int most_spoiled_looks = 6;

// What a busy host could explain.
struct Doubt {
  std::string text;
  const drivers::Rule* rule = nullptr;
};

bool is_timing_error(const Finding& finding) {
  return finding.is_error() && finding.rule->depends_on_time;
}

bool shows(const Verdict& verdict, const drivers::Rule* rule) {
  return std::ranges::count(verdict.findings, rule, &Finding::rule) != 0;
}

// Of the last look. Other programs are always there, so they excuse only an error, and only once.
bool has_shared_host(std::span<const Look> looks) {
  const Look& look = looks.back();
  return look.host.had_company || (looks.size() == 1 && look.host.was_busy &&
                                   std::ranges::any_of(look.verdict.findings, is_timing_error));
}

std::optional<Doubt> doubt_of_last(std::span<const Look> looks, const Rules& confirmed) {
  const auto& [verdict, host] = looks.back();
  // Whatever has led to a crash could happen on the plant too.
  if (shows(verdict, &drivers::rules::crash) || verdict.status == Status::interrupted)
    return std::nullopt;
  const bool has_confirmed_error = std::ranges::any_of(verdict.findings, [&](const Finding& one) {
    return one.is_error() && confirmed.contains(one.rule);
  });
  if (host.doubted && !has_confirmed_error)
    return Doubt{host.doubted->summary(), host.doubted->rule};
  if (host.has_stalled && verdict.has_gone_wrong() && verdict.findings.empty())
    return Doubt{verdict.reason()};
  if (!has_shared_host(looks) && !host.has_stalled) return std::nullopt;
  const Finding* gravest = nullptr;
  for (const Finding& finding : verdict.findings) {
    if (!finding.rule->depends_on_time || confirmed.contains(finding.rule)) continue;
    if (gravest == nullptr || (finding.is_error() && !gravest->is_error())) gravest = &finding;
  }
  if (gravest == nullptr) return std::nullopt;
  return Doubt{gravest->summary(), gravest->rule};
}

// Whatever comes after a slip in time may be a result of that slip.
std::vector<Finding> sure_findings(const Look& look) {
  Time first_slip = look.host.doubted ? look.host.doubted->time : never;
  for (const Finding& finding : look.verdict.findings) {
    if (is_timing_error(finding)) first_slip = std::min(first_slip, finding.time);
  }
  std::vector<Finding> findings = look.verdict.findings;
  std::erase_if(findings, [first_slip](const Finding& finding) {
    return finding.rule->depends_on_time || finding.time >= first_slip;
  });
  return findings;
}

bool is_sure_failure(const Look& look) {
  if (look.verdict.status != Status::failed) return false;
  if (look.verdict.first_error() == nullptr) return !look.host.has_stalled;
  return std::ranges::any_of(sure_findings(look), &Finding::is_error);
}

}  // namespace

void Experience::learn(std::span<const Look> looks) {
  const Look& look = looks.back();
  const bool is_first = looks.size() == 1;
  if (!is_first) spoiled_in_a_row_ = look.host.doubted ? spoiled_in_a_row_ + 1 : 0;
  // A finding that a stall could explain is not among these.
  if (has_shared_host(looks) || (is_first && look.host.has_stalled)) return;
  for (const Finding& finding : look.verdict.findings) confirmed_.insert(finding.rule);
}

bool Experience::wants_another(std::span<const Look> looks) const {
  const bool is_hopeless = looks.back().host.doubted && spoiled_in_a_row_ >= most_spoiled_looks;
  return looks.size() < most_looks && !is_hopeless && doubt_of_last(looks, confirmed_);
}

std::size_t deciding_look(std::span<const Look> looks) {
  if (looks.back().verdict.status == Status::interrupted) return looks.size() - 1;
  return std::find_if(looks.begin(), looks.end() - 1, is_sure_failure) - looks.begin();
}

Verdict judge_together(std::span<const Look> looks) {
  const Verdict& last = looks.back().verdict;
  const Look& deciding = looks[deciding_look(looks)];
  std::vector<std::string> notes = deciding.verdict.notes;
  if (&deciding == &looks.back()) {
    const std::optional<Doubt> doubt =
        looks.size() > 1 ? doubt_of_last(looks.first(looks.size() - 1), {}) : std::nullopt;
    if (doubt && !last.has_gone_wrong() && !shows(last, doubt->rule))
      notes.push_back("this did not show when the case was run again: " + doubt->text);
    return {last.status, last.failures,    last.findings, notes,
            last.gaps,   last.skip_reason, last.harm,     last.further_findings};
  }
  // APP's times are those of the run in which it was alone.
  std::vector<Finding> findings = sure_findings(deciding);
  for (const Finding& finding : last.findings) {
    if (std::ranges::count(findings, finding.rule, &Finding::rule) == 0)
      findings.push_back(finding);
  }
  if (last.status == Status::passed)
    notes.emplace_back("the case passed when it was run again, so this fault comes and goes");
  return {.status = Status::failed,
          .failures = deciding.verdict.failures,
          .findings = findings,
          .notes = notes,
          .harm = deciding.verdict.harm,
          .further_findings = deciding.verdict.further_findings};
}

}  // namespace si2emu::stress
