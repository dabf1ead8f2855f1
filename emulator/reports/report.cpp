#include "emulator/reports/report.hpp"

#include <fmt/core.h>

namespace si2emu::reports {
namespace {

using Status = Result::Status;

std::string one_line(std::string_view text) {
  return replace_all(escape_controls(text), "\n", " ");
}

}  // namespace

std::string headline(const Result& result, Palette palette) {
  const std::string name = one_line(result.name);
  switch (result.status) {
    case Status::passed: return palette.green("PASS") + "  " + name;
    case Status::failed:
      return fmt::format("{}  {}  {}", palette.red("FAIL"), palette.bold(name),
                         palette.dim("(" + one_line(result.path) + ")"));
    case Status::bad_input: return palette.red("ERROR") + " " + palette.bold(name);
    case Status::interrupted: return palette.red("STOP") + "  " + palette.bold(name);
    case Status::undecided: return palette.yellow("UNDECIDED") + "  " + palette.bold(name);
    case Status::skipped: break;
  }
  return fmt::format("{}  {}: {}", palette.yellow("SKIP"), name, result.skip_reason);
}

std::string headline(const line::Finding& finding, Palette palette) {
  const drivers::Rule& rule = *finding.rule;
  const std::string label = fmt::format("{} {}:", rule.is_error() ? "error" : "warning", rule.name);
  return fmt::format("{} {}{}\n", rule.is_error() ? palette.red(label) : palette.yellow(label),
                     one_line(finding.message),
                     finding.count > 1 ? fmt::format(" ({} times)", finding.count) : "");
}

std::string advice(const line::Finding& finding, Palette palette) {
  return fmt::format("  {} {}\n  {} {}\n", palette.green("on the plant:"), finding.consequence(),
                     palette.green("help:"), finding.remedy());
}

std::string show_app_output(const Result& result) {
  if (trim(result.app_output).empty()) return "";
  std::string text = "\n  APP's output:\n";
  const std::string output = escape_controls(replace_all(result.app_output, "\r\n", "\n"));
  for (const std::string_view line : split(trim(output), '\n'))
    text += fmt::format("    {}\n", line);
  return text;
}

std::string details(const Result& result, Palette palette) {
  std::string text;
  for (const Diagnostic& diagnostic : result.diagnostics) text += render(diagnostic, palette);
  for (const std::string& reading : result.readings)
    text += "      " + escape_controls(reading) + "\n";
  for (const line::Finding& finding : result.findings)
    text += "      " + headline(finding, palette);
  for (const Failure& failure : result.failures) {
    if (!result.has_failed_only_for_findings || &failure != &result.failures.front())
      text += "\n" + render(failure, palette);
  }
  for (const std::string& note : result.notes) {
    text += fmt::format("  {} {}\n", palette.green("note:"), escape_controls(note));
  }
  if (!result.shows_traffic()) return text;

  if (!result.traffic.empty()) {
    text += fmt::format("\n  Recent traffic, up to {}:\n", show_duration(result.bench_time));
    for (const line::Event& event : result.traffic)
      text += "  " + format_event(event, palette) + "\n";
  }
  text += show_app_output(result);
  return text + "\n";
}

void Tally::add(const Result& result) {
  switch (result.status) {
    case Status::passed: ++passed; break;
    case Status::failed: ++failed; break;
    case Status::bad_input: ++bad_input; break;
    case Status::skipped: ++skipped; break;
    case Status::interrupted: ++interrupted; break;
    case Status::undecided: ++undecided; break;
  }
}

std::string Tally::summary(Palette palette) const {
  std::string text = fmt::format("{} passed, {} failed", passed, failed);
  if (undecided > 0) text += fmt::format(", {} undecided", undecided);
  if (skipped > 0) text += fmt::format(", {} skipped", skipped);
  if (bad_input > 0) text += fmt::format(", {} not run because of errors", bad_input);
  if (interrupted > 0) text += fmt::format(", {} interrupted", interrupted);
  return passed > 0 && failed + bad_input + interrupted + undecided == 0 ? palette.green(text)
                                                                         : palette.red(text);
}

}  // namespace si2emu::reports
