#include "emulator/reports/report.hpp"

#include <fmt/core.h>

namespace si2emu::reports {
namespace {

std::string one_line(std::string_view text) {
  return replace_all(escape_controls(text), "\n", " ");
}

}  // namespace

std::string headline(const Result& result, Palette palette) {
  const std::string name = one_line(result.name);
  switch (result.verdict.status) {
    case Status::passed: return palette.green("PASS") + "  " + name;
    case Status::failed:
      return fmt::format("{}  {}  {}", palette.red("FAIL"), palette.bold(name),
                         palette.dim("(" + one_line(result.path) + ")"));
    case Status::bad_input: return palette.red("ERROR") + " " + palette.bold(name);
    case Status::interrupted: return palette.red("STOP") + "  " + palette.bold(name);
    case Status::undecided: return palette.yellow("UNDECIDED") + "  " + palette.bold(name);
    case Status::known:
      return fmt::format("{}  {}: {}", palette.yellow("KNOWN"), name,
                         one_line(result.verdict.skip_reason));
    case Status::skipped: break;
  }
  return fmt::format("{}  {}: {}", palette.yellow("SKIP"), name, result.verdict.skip_reason);
}

std::string headline(const line::Finding& finding, Palette palette) {
  const drivers::Rule& rule = *finding.rule;
  const std::string label = fmt::format("{} {}:", rule.is_error() ? "error" : "warning", rule.name);
  return fmt::format("{} {}{}\n", rule.is_error() ? palette.red(label) : palette.yellow(label),
                     one_line(finding.message),
                     finding.count > 1 ? fmt::format(" ({} times)", finding.count) : "");
}

std::string show_details(const line::Finding& finding, std::string_view indent) {
  std::string text;
  for (const std::string& line : finding.details)
    text += fmt::format("{}{}\n", indent, one_line(line));
  return text;
}

std::string advice(const line::Finding& finding, Palette palette) {
  return fmt::format("  {} {}\n  {} {}\n", palette.green("on the plant:"), finding.consequence(),
                     palette.green("help:"), finding.remedy());
}

std::string show_app_output(const scenario::Evidence& evidence) {
  if (trim(evidence.app_output).empty()) return "";
  std::string text = "\n  APP's output:\n";
  const std::string output = escape_controls(replace_all(evidence.app_output, "\r\n", "\n"));
  for (const std::string_view line : split(trim(output), '\n'))
    text += fmt::format("    {}\n", line);
  return text;
}

std::string show_note(std::string_view note, Palette palette) {
  return fmt::format("{} {}\n", palette.green("note:"), escape_controls(note));
}

std::string details(const Result& result, Palette palette) {
  const scenario::Verdict& verdict = result.verdict;
  const scenario::Evidence& evidence = result.evidence;
  std::string text;
  for (const Diagnostic& diagnostic : evidence.diagnostics) text += render(diagnostic, palette);
  for (const std::string& reading : evidence.readings)
    text += "      " + escape_controls(reading) + "\n";
  for (const line::Finding& finding : verdict.findings)
    text += "      " + headline(finding, palette) + show_details(finding, "        ");
  for (const Failure& failure : verdict.failures) text += "\n" + render(failure, palette);
  for (const auto* notes : {&verdict.notes, &evidence.notes}) {
    for (const std::string& note : *notes) text += "  " + show_note(note, palette);
  }
  if (!verdict.has_gone_wrong()) return text;

  for (const std::string& hint : evidence.hints) text += "  " + show_note(hint, palette);
  if (!evidence.traffic.empty()) {
    text += fmt::format("\n  Recent traffic, up to {}:\n", show_duration(evidence.bench_time));
    for (const line::Event& event : evidence.traffic)
      text += "  " + format_event(event, palette) + "\n";
  }
  return text + show_app_output(evidence) + "\n";
}

void Tally::add(const Result& result) {
  switch (result.verdict.status) {
    case Status::passed: ++passed; break;
    case Status::failed: ++failed; break;
    case Status::bad_input: ++bad_input; break;
    case Status::skipped: ++skipped; break;
    case Status::interrupted: ++interrupted; break;
    case Status::undecided: ++undecided; break;
    case Status::known: ++known; break;
  }
}

std::string Tally::summary(Palette palette) const {
  std::string text = fmt::format("{} passed, {} failed", passed, failed);
  if (undecided > 0) text += fmt::format(", {} undecided", undecided);
  if (known > 0) text += fmt::format(", {} known", known);
  if (skipped > 0) text += fmt::format(", {} skipped", skipped);
  if (bad_input > 0) text += fmt::format(", {} not run because of errors", bad_input);
  if (interrupted > 0) text += fmt::format(", {} interrupted", interrupted);
  return passed + known > 0 && failed + bad_input + interrupted + undecided == 0
             ? palette.green(text)
             : palette.red(text);
}

}  // namespace si2emu::reports
