#include "emulator/reports/causes.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace si2emu::reports {
namespace {

constexpr std::size_t cases_named = 6;

// What the step was there for. Empty if it does not say.
std::string requirement_of(const Result& result) {
  for (const Failure& failure : result.failures) {
    for (const std::string& line : failure.details) {
      if (line.starts_with("required: ")) return line;
    }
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
  return &rule == &drivers::rules::gave_up || &rule == &drivers::rules::crash ||
         rule.name == drivers::rules::false_success.name;
}

}  // namespace

void Causes::add(const Result& result) {
  const bool has_failed = result.shows_traffic();
  bool is_explained = result.has_error_finding();
  for (const line::Finding& finding : result.findings) {
    const drivers::Rule& rule = *finding.rule;
    is_explained = is_explained || (!rule.depends_on_time && options_.may_fail_mildly(result));
    // Each hardship that APP gives up on may have a cause of its own.
    add(&rule == &drivers::rules::gave_up ? finding.message : std::string(rule.name), result,
        &finding);
  }
  if (!has_failed || !options_.includes_failures) return;
  if (is_explained && result.status == Result::Status::failed) return;
  add(result.failures.front().message + requirement_of(result), result, nullptr);
}

void Causes::add(std::string key, const Result& result, const line::Finding* finding) {
  auto cause = std::ranges::find(causes_, key, &Cause::key);
  if (cause == causes_.end()) {
    cause = causes_.insert(cause,
                           {std::move(key), finding == nullptr || finding->rule->is_error(),
                            finding != nullptr ? std::optional(*finding) : std::nullopt, result});
  }
  cause->cases.push_back(result.id);
}

std::string Causes::report(Palette palette) const {
  std::string text;
  for (const bool errors : {true, false}) {
    for (const Cause& cause : causes_) {
      if (cause.is_error == errors) text += "\n" + describe(cause, palette);
    }
  }
  return text.empty() ? text : text + "\n";
}

std::string Causes::describe(const Cause& cause, Palette palette) const {
  const Result& first = cause.first;
  std::string text;
  if (cause.finding) {
    line::Finding finding = *cause.finding;
    finding.count = 1;
    text = headline(finding, palette);
    if (needs_failure(*finding.rule) && options_.includes_failures) {
      for (const Failure& failure : first.failures) {
        if (!first.has_failed_only_for_findings) text += "  " + render(failure, palette);
      }
    }
    for (const line::Event& event : finding.excerpt)
      text += "  " + format_event(event, palette) + "\n";
    if (const std::string required = requirement_of(first);
        !required.empty() && !needs_failure(*finding.rule))
      text += "  " + escape_controls(required) + "\n";
    if (needs_failure(*finding.rule) && options_.includes_failures) text += show_app_output(first);
    text += advice(finding, palette);
  } else {
    Result bare = first;
    bare.findings.clear();
    text = std::string(trim(details(bare, palette))) + "\n";
  }
  text += fmt::format("  {} {}\n", palette.green("seen in:"), list_cases(cause.cases));
  return text + fmt::format("  {} {}\n", palette.green("repeat:"),
                            escape_controls(options_.command_for(first)));
}

}  // namespace si2emu::reports
