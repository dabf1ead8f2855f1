#include <algorithm>

#include "emulator/devices/printer/line_diff.hpp"
#include "emulator/notation/files.hpp"
#include "emulator/steps/kinds.hpp"

namespace si2emu::bench {
namespace {

void require_printer(const StepText& text) {
  if (text.scope.setup.partner.device != PartnerSetup::Device::printer) {
    text.argument.refuse("there is no printer", "add 'partner: {device: printer}' to the scenario");
  }
}

Action parse_switch(const StepText& text) {
  require_printer(text);
  const bool online = text.argument.as_choice("a state of the printer", {"offline", "online"}) == 1;
  return [online](StepContext& context) {
    context.bench.far_end().printer()->set_online(online, context.now());
    return true;
  };
}

// Blanks at the end of a line, and empty lines at the end, cannot be seen on paper.
std::vector<std::string_view> visible_lines(std::string_view text) {
  std::vector<std::string_view> lines = split(text, '\n');
  for (std::string_view& line : lines) line = line.substr(0, line.find_last_not_of(" \t") + 1);
  while (!lines.empty() && lines.back().empty()) lines.pop_back();
  return lines;
}

bool may_grow_into(std::span<const std::string_view> paper,
                   std::span<const std::string_view> whole) {
  if (paper.empty()) return true;
  return paper.size() <= whole.size() &&
         std::equal(paper.begin(), paper.end() - 1, whole.begin()) &&
         whole[paper.size() - 1].starts_with(paper.back());
}

std::string expected_text(const StepText& text) {
  const Node& source = text.argument;
  source.expect_keys("the expected paper", {"file", "text"});
  if (source.keys.size() != 1) source.refuse("expected either file or text");
  if (source.keys.front().is("text")) return source.items.front().as_scalar("text");
  if (!text.scope.may_read_files)
    source.refuse("files cannot be read from here", "give the text itself: {text: ...}");
  return load_named_source(source.items.front())->text;
}

Action parse_paper(const StepText& text) {
  require_printer(text);
  return [whole = expected_text(text)](StepContext& context) {
    Printer& printer = *context.bench.far_end().printer();
    const bool at_rest = printer.buffered() == 0 && !context.plc().si2().raised(plc::Slot::kbs);
    if (!at_rest && !context.expired()) return false;
    const std::vector<std::string_view> expected = visible_lines(whole);
    const std::vector<std::string_view> actual = visible_lines(printer.paper().text());
    if (actual == expected) return true;
    const bool is_incomplete = may_grow_into(actual, expected);
    if (is_incomplete && !context.expired()) return false;
    throw Failure{is_incomplete ? "the printer did not print it all " + context.within()
                                : "the paper differs (- expected, + printed)",
                  diff_lines(expected, actual),
                  printer.is_online() ? "" : "the printer is offline"};
  };
}

constexpr StepKind kinds[] = {
    {"printer", parse_switch, speaks_for_pc, "", "Takes the printer offline or online."},
    {"printer.paper", parse_paper, waits | tests | speaks_for_pc, "",
     "Waits until the paper shows this {file: ...} or {text: ...}."},
};

}  // namespace

std::span<const StepKind> printer_steps() { return kinds; }

}  // namespace si2emu::bench
