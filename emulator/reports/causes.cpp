#include "emulator/reports/causes.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace si2emu::reports {
namespace {

constexpr std::size_t cases_named = 6;

// What the step was there for. Empty if it does not say.
std::string requirement_of(const Result& result) {
  for (const Failure& failure : result.verdict.failures) {
    if (!failure.requirement.empty()) return failure.requirement;
  }
  return "";
}

std::string list_cases(const std::vector<std::string>& cases) {
  const std::size_t named =
      cases.size() == cases_named + 1 ? cases.size() : std::min(cases.size(), cases_named);
  const std::string rest =
      named < cases.size() ? fmt::format(" and {} more", cases.size() - named) : "";
  return escape_controls(join(std::span(cases).first(named), ", ")) + rest;
}

// No monitor has seen what is wrong, so the failure itself must tell.
bool needs_failure(const drivers::Rule& rule) {
  namespace rules = drivers::rules;
  return &rule == &rules::gave_up || &rule == &rules::crash || &rule == &rules::false_success ||
         &rule == &rules::false_success_after_wait;
}

}  // namespace

bool Causes::Cause::is_same(const Result& result, const line::Finding* other) const {
  if (finding.has_value() != (other != nullptr)) return false;
  if (finding) return finding->rule == other->rule && finding->topic == other->topic;
  return first.verdict.reason() == result.verdict.reason() &&
         requirement_of(first) == requirement_of(result);
}

void Causes::add(const Result& result) {
  const scenario::Verdict& verdict = result.verdict;
  if (verdict.status == Status::known) return;
  bool is_explained = verdict.first_error() != nullptr;
  for (const line::Finding& finding : verdict.findings) {
    is_explained =
        is_explained || (!finding.rule->depends_on_time && options_.may_fail_mildly(result));
    add(result, &finding);
  }
  if (!verdict.has_gone_wrong() || !options_.includes_failures) return;
  if (!is_explained || verdict.status != Status::failed) add(result, nullptr);
}

void Causes::add(const Result& result, const line::Finding* finding) {
  auto cause =
      std::ranges::find_if(causes_, [&](const Cause& one) { return one.is_same(result, finding); });
  if (cause == causes_.end())
    cause = causes_.insert(cause,
                           {finding != nullptr ? std::optional(*finding) : std::nullopt, result});
  cause->cases.push_back(result.id);
}

std::string Causes::report(Palette palette) const {
  std::string text;
  for (const bool errors : {true, false}) {
    for (const Cause& cause : causes_) {
      if (cause.is_error() == errors) text += "\n" + describe(cause, palette);
    }
  }
  return text.empty() ? text : text + "\n";
}

std::string Causes::describe_finding(const Cause& cause, Palette palette) const {
  const Result& first = cause.first;
  line::Finding finding = *cause.finding;
  finding.count = 1;
  const bool shows_failure = needs_failure(*finding.rule) && options_.includes_failures;
  std::string text = headline(finding, palette) + show_details(finding, "  ");
  if (cause.cases.size() > 1)
    text += fmt::format("  {} {}\n", palette.green("shown for:"), escape_controls(first.name));
  if (shows_failure) {
    for (const Failure& failure : first.verdict.failures) text += "  " + render(failure, palette);
  }
  for (const line::Event& event : finding.excerpt)
    text += "  " + format_event(event, palette) + "\n";
  if (const std::string required = requirement_of(first); !required.empty() && !shows_failure)
    text += "  required: " + escape_controls(required) + "\n";
  if (shows_failure) text += show_app_output(first.evidence);
  text += advice(finding, palette);
  if (options_.includes_failures && finding.is_error()) {
    for (const std::string& note : first.verdict.notes) text += "  " + show_note(note, palette);
  }
  return text;
}

std::string Causes::describe(const Cause& cause, Palette palette) const {
  std::string text;
  if (cause.finding) {
    text = describe_finding(cause, palette);
  } else {
    Result bare = cause.first;
    bare.verdict.findings.clear();
    text = std::string(trim(details(bare, palette))) + "\n";
  }
  text += fmt::format("  {} {}\n", palette.green("seen in:"), list_cases(cause.cases));
  return text + fmt::format("  {} {}\n", palette.green("repeat:"),
                            escape_controls(options_.command_for(cause.first)));
}

}  // namespace si2emu::reports
