#include "emulator/cli/reporter.hpp"

#include <unistd.h>

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "emulator/cli/terminal.hpp"
#include "emulator/scenario/suite.hpp"

namespace si2emu::cli {

using reports::details;
using reports::headline;
using scenario::Result;
using scenario::Status;

namespace {

bool has_app_left_at_once(const Result& result) {
  return result.verdict.has_gone_wrong() && result.evidence.app_left_at_once;
}

void add_new(std::vector<std::string>& lines, const std::vector<std::string>& more) {
  for (const std::string& line : more) {
    if (std::ranges::count(lines, line) == 0) lines.push_back(line);
  }
}

}  // namespace

Reporter::Reporter(const SuiteOptions& options, reports::Causes::Options causes)
    : options_(options),
      palette_(palette_for(STDOUT_FILENO)),
      groups_failures_(causes.includes_failures),
      causes_(std::move(causes)) {}

void Reporter::expect(std::size_t count) {
  clear_progress();
  total_ += count;
  show_progress();
}

void Reporter::add(const Result& result) {
  const bool all_are_held = held_.size() == tally_.total();
  tally_.add(result);
  add_new(gaps_, result.verdict.gaps);
  activity_.clear();
  clear_progress();
  const bool says_nothing =
      has_app_left_at_once(result) || result.verdict.status == Status::skipped;
  if (groups_failures_ && all_are_held && says_nothing) {
    held_.push_back(result);
  } else {
    for (const Result& held : std::exchange(held_, {})) show(held);
    show(result);
  }
  show_progress();
}

void Reporter::show(const Result& result) {
  const scenario::Verdict& verdict = result.verdict;
  // Without APP, scenarios play a faulty PC on purpose, and need no advice.
  const bool has_failed_for_findings = verdict.status == Status::failed && verdict.failures.empty();
  if (result.has_app || has_failed_for_findings) causes_.add(result);
  if (verdict.status == Status::bad_input) {
    print(headline(result, palette_) + "\n");
    print_error(details(result, palette_for(STDERR_FILENO)));
  } else if (groups_failures_ && (verdict.has_gone_wrong() || verdict.status == Status::known)) {
    print(headline(result, palette_) + "\n");
    for (const line::Finding& finding : verdict.findings) {
      if (verdict.status == Status::known) print(reports::show_details(finding, "      "));
    }
  } else if (verdict.has_gone_wrong() ||
             (!options_.quiet && verdict.skip_reason != scenario::skipped_by_interruption)) {
    print(headline(result, palette_) + "\n" + details(result, palette_));
  }
}

void Reporter::say(const std::string& note) {
  clear_progress();
  print(reports::show_note(note, palette_));
  show_progress();
}

void Reporter::warn(const Diagnostic& warning) {
  clear_progress();
  print(render(warning, palette_));
}

void Reporter::show_activity(std::string text) {
  clear_progress();
  activity_ = std::move(text);
  show_progress();
}

void Reporter::finish(const std::vector<std::string>& notes, const std::vector<std::string>& gaps) {
  clear_progress();
  const auto left = std::ranges::find_if(held_, has_app_left_at_once);
  if (left != held_.end()) {
    // The steps that have failed for lack of APP would only distract.
    Result brief = *left;
    brief.evidence.traffic.clear();
    std::erase_if(brief.verdict.failures,
                  [](const Failure& one) { return one.span.source != nullptr; });
    print(palette_.red("FAIL") + "  APP ended before it had sent anything\n" +
          details(brief, palette_));
  } else {
    for (const Result& held : held_) show(held);
    print(causes_.report(palette_));
    for (const std::string& note : notes) print(reports::show_note(note, palette_));
    std::vector<std::string> all_gaps = gaps;
    add_new(all_gaps, gaps_);
    for (const std::string& gap : all_gaps)
      print(fmt::format("{} {}\n", palette_.yellow("not tested:"), escape_controls(gap)));
  }
  print(tally_.summary(palette_) + "\n");
}

void Reporter::show_progress() const {
  if (!palette_.enabled || options_.verbose) return;
  print(palette_.dim(activity_.empty() ? fmt::format("{} of {} done", tally_.total(), total_)
                                       : activity_));
}

void Reporter::clear_progress() const {
  if (palette_.enabled && !options_.verbose) print("\r\x1B[K");
}

std::string quote_command(const std::vector<std::string>& words) {
  const auto is_plain = [](char c) {
    return is_letter(c) || is_digit(c) ||
           std::string_view("-_./:=+@%{}").find(c) != std::string_view::npos;
  };
  std::vector<std::string> quoted;
  quoted.reserve(words.size());
  for (const std::string& word : words) {
    const bool needs_none = !word.empty() && std::ranges::all_of(word, is_plain);
    quoted.push_back(needs_none ? word : "'" + replace_all(word, "'", "'\\''") + "'");
  }
  return join(quoted, " ");
}

std::string command_with(const SuiteOptions& options, const std::vector<std::string>& arguments) {
  constexpr std::string_view dropped[] = {"-k",      "--case", "--filter", "--shard", "--junit",
                                          "--trace", "--pcap", "--save",   "--keep"};
  std::vector<std::string> words{"si2emu"};
  for (std::size_t i = 0; i < options.command_line.size(); ++i) {
    const std::string& word = options.command_line[i];
    const std::string name = word.starts_with("-k") ? "-k" : word.substr(0, word.find('='));
    if (std::ranges::count(dropped, name) == 0) {
      words.push_back(word);
    } else if (name == word) {
      ++i;
    }
  }
  words.insert(words.end(), arguments.begin(), arguments.end());
  if (!options.app.empty()) words.emplace_back("--");
  words.insert(words.end(), options.app.begin(), options.app.end());
  return quote_command(words);
}

}  // namespace si2emu::cli
