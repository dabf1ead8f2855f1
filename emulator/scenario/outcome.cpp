#include "emulator/scenario/outcome.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

namespace si2emu::scenario {
namespace {

Keys outcome_keys() {
  return {{"file", shape::text(),
           "The file that APP writes. Without this and command, it is APP's standard output."},
          {"command", steps::CommandLine::shape(), "A command that prints it."},
          {"is", shape::text(), "The lines that it must be."},
          {"only", shape::text(),
           "A regular expression. Only what matches counts, or only its groups."},
          {"as", shape::words({"set"}), "With set, order and number do not count."}};
}

std::string matches_in(std::string_view line, const Regex& regex) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start < line.size();) {
    const std::optional<Regex::Match> match = regex.find(line, start);
    if (!match) break;
    for (const std::string_view part :
         match->groups.empty() ? std::vector{match->whole} : match->groups) {
      if (!part.empty()) parts.push_back(part);
    }
    start = match->whole.data() - line.data() + std::max<std::size_t>(match->whole.size(), 1);
  }
  return join(parts, " ");
}

Lines split_lines(std::string_view text, const Regex* only, bool is_set) {
  Lines lines;
  for (std::string_view line : split(text, '\n')) {
    line = line.substr(0, line.find_last_not_of(" \t\r") + 1);
    std::string kept = only != nullptr ? matches_in(line, *only) : std::string(line);
    if (!kept.empty()) lines.push_back(std::move(kept));
  }
  if (!is_set) return lines;
  std::ranges::sort(lines);
  lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
  return lines;
}

std::map<std::string_view, std::size_t> count_each(const Lines& lines) {
  std::map<std::string_view, std::size_t> counts;
  for (const std::string& line : lines) ++counts[line];
  return counts;
}

}  // namespace

Shape OutcomeSetup::shape() {
  return shape::either({shape::words({"stdout"}), shape::mapping(outcome_keys())});
}

OutcomeSetup OutcomeSetup::parse(const Node& node, const RegexMaker& make_regex) {
  OutcomeSetup setup{.span = node.span};
  if (node.is("stdout")) return setup;
  if (!node.is_map())
    node.refuse("this is no outcome",
                "write stdout, {file: PATH} or {command: [PROGRAM, ARGUMENT]}");
  expect_keys(node, "outcome", outcome_keys());
  if (const Node* file = node.find("file")) {
    file->as_scalar("a file's name; put one with {tmp} in quotes");
    setup.source = File{*file};
  }
  if (const Node* command = node.find("command")) {
    if (node.find("file") != nullptr)
      command->refuse("there is both file and command", "keep one of the two");
    setup.source = steps::CommandLine::parse(*command);
  }
  if (const Node* only = node.find("only")) setup.only = make_regex(*only);
  if (const Node* as = node.find("as"))
    setup.is_set = as->as_choice("a way to compare", {"set"}) == 0;
  if (const Node* expected = node.find("is"))
    setup.expected = split_lines(expected->as_scalar("lines of text"), nullptr, setup.is_set);
  return setup;
}

Lines OutcomeSetup::lines_of(std::string_view text) const {
  return split_lines(text, only.get(), is_set);
}

bool OutcomeSetup::is_shared() const {
  const auto* file = std::get_if<File>(&source);
  return file != nullptr && !file->name.text.starts_with("{tmp}");
}

OutcomeDifference OutcomeDifference::between(const Lines& usual, const Lines& actual,
                                             const Allowance& allowance) {
  OutcomeDifference difference;
  const std::map<std::string_view, std::size_t> usual_counts = count_each(usual);
  std::map<std::string_view, std::size_t> counts;
  for (const std::string& line : actual) {
    const auto known = usual_counts.find(line);
    if (known == usual_counts.end()) {
      difference.foreign.push_back(line);
      continue;
    }
    const std::size_t count = ++counts[line];
    if (count > known->second && count > known->second + (allowance ? allowance(known->second) : 0))
      difference.doubled.push_back(line);
  }
  for (const std::string& line : usual) {
    if (counts[line] == 0) difference.missing.push_back(line);
    if (counts[line] > 0) --counts[line];
  }
  if (difference.is_empty() && usual.size() == actual.size() && usual != actual)
    difference.out_of_order = {*std::ranges::mismatch(usual, actual).in2};
  return difference;
}

drivers::Harm OutcomeDifference::harm() const {
  using enum drivers::Harm;
  return !foreign.empty() ? wrong_data : !doubled.empty() ? repetition : is_empty() ? none : loss;
}

std::string OutcomeDifference::summary() const {
  std::vector<std::string> parts;
  for (const auto& [lines, words] : {std::pair(&doubled, "there too often"),
                                     {&foreign, "foreign"},
                                     {&missing, "missing"},
                                     {&out_of_order, "out of order"}}) {
    if (!lines->empty())
      parts.push_back(fmt::format("{} {} {}", count_of(lines->size(), "line"),
                                  lines->size() == 1 ? "is" : "are", words));
  }
  return join(parts, ", and ");
}

std::vector<std::string> OutcomeDifference::details() const {
  constexpr std::size_t most = 5;
  constexpr std::size_t longest = 200;
  std::vector<std::string> all;
  for (const auto& [lines, label] : {std::pair(&doubled, "doubled:"),
                                     {&foreign, "foreign:"},
                                     {&missing, "missing:"},
                                     {&out_of_order, "too soon:"}}) {
    for (const std::string& line : std::span(*lines).first(std::min(most, lines->size())))
      all.push_back(fmt::format("{} {}{}", label, line.substr(0, longest),
                                line.size() > longest ? "..." : ""));
    if (lines->size() > most) all.push_back(fmt::format("{} {} more", label, lines->size() - most));
  }
  return all;
}

}  // namespace si2emu::scenario
