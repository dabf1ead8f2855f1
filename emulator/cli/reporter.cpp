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
using Status = Result::Status;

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
  clear_progress();
  const bool says_nothing = result.app_left_at_once || result.status == Status::skipped;
  if (groups_failures_ && all_are_held && says_nothing) {
    held_.push_back(result);
  } else {
    for (const Result& held : std::exchange(held_, {})) show(held);
    show(result);
  }
  show_progress();
}

void Reporter::show(const Result& result) {
  // Without APP, scenarios play a faulty PC on purpose, and need no advice.
  if (!options_.app.empty() || result.has_failed_only_for_findings) causes_.add(result);
  if (result.status == Status::bad_input) {
    print(headline(result, palette_) + "\n");
    print_error(details(result, palette_for(STDERR_FILENO)));
  } else if (groups_failures_ && result.shows_traffic()) {
    print(headline(result, palette_) + "\n");
  } else if (result.shows_traffic() ||
             (!options_.quiet && result.skip_reason != scenario::skipped_by_interruption)) {
    print(headline(result, palette_) + "\n" + details(result, palette_));
  }
}

void Reporter::say(const std::string& note) {
  clear_progress();
  print(fmt::format("{} {}\n", palette_.green("note:"), escape_controls(note)));
  show_progress();
}

void Reporter::finish(const std::vector<std::string>& notes) {
  clear_progress();
  const auto left = std::ranges::find_if(held_, &Result::app_left_at_once);
  if (left != held_.end()) {
    // The steps that have failed for lack of APP would only distract.
    Result brief = *left;
    brief.traffic.clear();
    std::erase_if(brief.failures, [](const Failure& one) { return one.span.source != nullptr; });
    print(palette_.red("FAIL") + "  APP ended before it had sent anything\n" +
          details(brief, palette_));
  } else {
    for (const Result& held : held_) show(held);
    print(causes_.report(palette_));
    for (const std::string& note : notes)
      print(fmt::format("{} {}\n", palette_.green("note:"), escape_controls(note)));
  }
  print(tally_.summary(palette_) + "\n");
}

void Reporter::show_progress() const {
  if (palette_.enabled && !options_.verbose)
    print(palette_.dim(fmt::format("{} of {} done", tally_.total(), total_)));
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
  constexpr std::string_view dropped[] = {"-k",      "--case",  "--filter", "--shard",
                                          "--junit", "--trace", "--pcap",   "--save"};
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
