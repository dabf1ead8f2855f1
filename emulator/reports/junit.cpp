#include "emulator/reports/junit.hpp"

#include <filesystem>

#include <fmt/core.h>

namespace si2emu::reports {
namespace {

std::string escape(std::string_view text) {
  std::string xml = escape_controls(text);
  for (const auto& [from, to] :
       {std::pair("&", "&amp;"), {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}}) {
    xml = replace_all(std::move(xml), from, to);
  }
  return xml;
}

std::string attribute(std::string_view text) { return replace_all(escape(text), "\n", "&#10;"); }

// Jenkins takes what follows the last dot for the class, and all before it for the package.
std::string class_name(const std::string& file) {
  std::vector<std::string> parts;
  for (const auto& part : std::filesystem::path(file).replace_extension().relative_path()) {
    if (part != "." && part != "..") parts.push_back(replace_all(part, ".", "_"));
  }
  return join(parts, ".");
}

double seconds(Duration duration) { return to_seconds(Time(duration)); }

std::string explain(const Result& result) {
  std::string text = details(result);
  for (const line::Finding& finding : result.verdict.findings)
    text += headline(finding) + advice(finding);
  return text;
}

std::string outcome(const Result& result) {
  const auto element = [&](std::string_view name, std::string_view message) {
    return fmt::format("      <{0} message=\"{1}\">{2}</{0}>\n", name, attribute(message),
                       escape(explain(result)));
  };
  switch (result.verdict.status) {
    case Status::failed: return element("failure", result.verdict.reason());
    case Status::bad_input: return element("error", result.evidence.diagnostics.back().message);
    case Status::undecided:
    case Status::interrupted: return element("error", result.verdict.reason());
    case Status::known:
    case Status::skipped: return element("skipped", result.verdict.skip_reason);
    case Status::passed: break;
  }
  const std::string output = details(result);
  return output.empty() ? "" : "      <system-out>" + escape(output) + "</system-out>\n";
}

}  // namespace

void JunitReport::add(const Result& result) {
  tally_.add(result);
  total_time_ += result.wall_time;
  cases_ += fmt::format(
      "    <testcase name=\"{}\" classname=\"{}\" file=\"{}\" time=\"{:.6f}\">\n{}    "
      "</testcase>\n",
      attribute(result.name), attribute(class_name(result.path)), attribute(result.path),
      seconds(result.wall_time), outcome(result));
}

std::string JunitReport::xml(std::string_view suite_name) const {
  const std::string totals = fmt::format(
      R"(tests="{}" failures="{}" errors="{}" time="{:.3f}")", tally_.total(), tally_.failed,
      tally_.bad_input + tally_.interrupted + tally_.undecided, seconds(total_time_));
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n"
      "  <testsuite name=\"{1}\" {0} skipped=\"{2}\">\n{3}  </testsuite>\n</testsuites>\n",
      totals, attribute(suite_name), tally_.skipped + tally_.known, cases_);
}

}  // namespace si2emu::reports
