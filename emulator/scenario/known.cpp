#include "emulator/scenario/known.hpp"

#include <algorithm>

namespace si2emu::scenario {

Shape KnownFault::shape() { return shape::pairs(shape::text()); }

std::vector<KnownFault> KnownFault::parse_all(const Node& node) {
  node.expect_map("findings and reasons");
  std::vector<KnownFault> all;
  for (std::size_t i = 0; i < node.keys.size(); ++i) {
    const std::string key = to_lower(node.keys[i].text);
    const std::vector<std::string_view> parts = split(key, '@');
    if (parts.size() > 2 || trim(parts.front()).empty() || trim(parts.back()).empty())
      node.keys[i].refuse(in_quotes(key) + " names no finding", "write FINDING, or FINDING@CASE");
    const Node& reason = node.items[i];
    if (!reason.is_scalar() || trim(reason.text).empty())
      node.keys[i].refuse("this entry has no reason",
                          "say why the fault stays, for whoever reads the report");
    all.push_back({std::string(trim(parts.front())),
                   parts.size() == 2 ? std::string(trim(parts.back())) : "",
                   std::string(trim(reason.text)), node.keys[i].span});
  }
  return all;
}

bool KnownFault::covers(const line::Finding& one, std::string_view case_name) const {
  return one.is_error() && one.rule->name == finding &&
         to_lower(case_name).find(case_part) != std::string::npos;
}

Verdict with_known_faults(Verdict verdict, std::span<const KnownFault> known,
                          std::string_view case_name) {
  if (verdict.status != Status::failed) return verdict;
  std::vector<std::string> reasons;
  drivers::Harm explained = drivers::Harm::none;
  // A wrong outcome may follow from another finding, and its harm tells whether it does.
  const auto is_excused = [&](const line::Finding& finding) {
    const auto entry = std::ranges::find_if(
        known, [&](const KnownFault& one) { return one.covers(finding, case_name); });
    if (entry == known.end())
      return !finding.is_error() || finding.rule == &drivers::rules::wrong_outcome;
    reasons.push_back(entry->finding + ": " + entry->reason);
    explained = std::max(explained, finding.rule->leads_to);
    return true;
  };
  if (!std::ranges::all_of(verdict.findings, is_excused) || reasons.empty()) return verdict;
  const bool has_only_known = std::ranges::all_of(verdict.further_findings, is_excused);
  std::vector<line::Finding> findings = verdict.further_findings;
  findings.insert(findings.end(), verdict.findings.begin(), verdict.findings.end());
  if (has_only_known && verdict.harm <= explained)
    return {Status::known, verdict.failures, findings,
            verdict.notes, verdict.gaps,     join(reasons, "; ")};
  std::vector<std::string> notes = verdict.notes;
  notes.push_back("the known fault does not explain all that has gone wrong: " + reasons.front());
  return {Status::failed, verdict.failures, findings, notes};
}

}  // namespace si2emu::scenario
