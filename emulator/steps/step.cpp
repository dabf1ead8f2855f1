#include "emulator/steps/step.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/notation/byte_string.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/steps/kinds.hpp"

namespace si2emu::bench {
namespace {

constexpr std::uint64_t max_rounds = 1'000'000'000;

const StepKind& kind_of(const Node& node) {
  const StepKind* found = nullptr;
  for (const Node& key : node.keys) {
    const auto kind =
        std::ranges::find_if(step_kinds(), [&](auto& k) { return key.is(k.keyword); });
    if (kind == step_kinds().end()) continue;
    if (found != nullptr) {
      key.refuse(fmt::format("{} and {} are two steps", found->keyword, kind->keyword),
                 how_to_list_steps);
    }
    found = &*kind;
  }
  if (found != nullptr) return *found;
  if (node.keys.empty()) node.refuse("this step is empty");
  std::vector<std::string_view> keywords;
  for (const StepKind& kind : step_kinds()) keywords.push_back(kind.keyword);
  const Node& key = node.keys.front();
  key.refuse("unknown step " + in_quotes(key.text), suggest(key.text, keywords));
}

std::size_t unit_named(const Node& node, const Setup& setup) {
  std::vector<std::string> names;
  names.reserve(setup.plcs.size());
  for (const PlcSetup& plc : setup.plcs) names.push_back(to_lower(plc.name));
  if (names.front().empty())
    node.refuse("there is only one PLC, and it has no name", "remove 'plc:'");
  return node.as_choice("one of the PLCs",
                        std::vector<std::string_view>(names.begin(), names.end()));
}

std::vector<Step> parse_list(const Node& list, const StepScope& scope, std::uint64_t rounds);

void parse_repeat(Step& step, const Node& node, const StepScope& scope, std::uint64_t rounds) {
  const Node& times = *node.find("repeat");
  step.times = parse_number(times, 1, max_rounds);
  if (step.times * rounds > max_rounds) {
    times.refuse(fmt::format("nested repeats may make at most {} rounds", max_rounds));
  }
  if (const Node* body = node.find("steps"))
    step.body = parse_list(*body, scope, step.times * rounds);
  if (step.body.empty())
    times.refuse("there is nothing to repeat", "add its steps, such as 'steps: [{wait: 1s}]'");
}

Step parse_step(const Node& node, const StepScope& scope, std::uint64_t rounds) {
  if (node.is_scalar()) {
    node.refuse(in_quotes(node.text) + " is not a step",
                "write a keyword and a value, such as {wait: 1s}");
  }
  node.expect_map("a step");
  const StepKind& kind = kind_of(node);
  std::vector<std::string_view> keys = options_of(kind);
  keys.push_back(kind.keyword);
  node.expect_keys(fmt::format("the step {}", kind.keyword), keys);
  const Node& argument = *node.find(kind.keyword);

  Step step{.kind = &kind, .span = node.keys[&argument - node.items.data()].span};
  if (scope.has_app && (kind.traits & speaks_for_pc) != 0) {
    throw InputError(step.span,
                     fmt::format("{} speaks for the far end, which is APP here", kind.keyword),
                     "run this scenario without APP, or remove the step");
  }
  if ((kind.traits & waits) != 0) step.within = default_within;
  if (const Node* within = node.find("within")) step.within = parse_duration(*within);
  if (const Node* because = node.find("because")) step.because = because->as_scalar("a sentence");
  if (const Node* plc = node.find("plc")) step.unit = unit_named(*plc, scope.setup);
  if (scope.setup.plcs.size() > 1 && (kind.traits & acts_on_plc) != 0 &&
      node.find("plc") == nullptr) {
    throw InputError(step.span, "there are several PLCs, so this step must name one",
                     "add 'plc: " + scope.setup.plcs.front().name + "'");
  }
  if (kind.parse == nullptr) {
    parse_repeat(step, node, scope, rounds);
  } else {
    if (scope.keeps_text) step.text = node;
    step.action = kind.parse({argument, node, scope.setup.plcs[step.unit], scope});
  }
  return step;
}

std::vector<Step> parse_list(const Node& list, const StepScope& scope, std::uint64_t rounds) {
  if (!list.is_list() && !list.is_null()) {
    list.refuse("expected a list of steps", how_to_list_steps);
  }
  std::vector<Step> steps;
  steps.reserve(list.items.size());
  for (const Node& item : list.items) steps.push_back(parse_step(item, scope, rounds));
  return steps;
}

}  // namespace

std::span<const StepKind> step_kinds() {
  static const std::vector<StepKind> all = [] {
    std::vector<StepKind> kinds;
    for (const auto family :
         {memory_steps(), mailbox_steps(), partner_steps(), wire_steps(), fault_steps(),
          programmer_steps(), printer_steps(), control_steps()}) {
      kinds.insert(kinds.end(), family.begin(), family.end());
    }
    return kinds;
  }();
  return all;
}

std::vector<std::string_view> options_of(const StepKind& kind) {
  std::vector<std::string_view> options = split_words(kind.options);
  if ((kind.traits & (waits | takes_its_time)) != 0) options.emplace_back("within");
  if ((kind.traits & acts_on_plc) != 0) options.emplace_back("plc");
  if (kind.parse != nullptr) options.emplace_back("because");
  return options;
}

LineId parse_line(const StepText& text) {
  const Node* name = text.option("line");
  if (name == nullptr) return LineId::port;
  const auto id = static_cast<LineId>(name->as_choice("a line", {"port", "l1", "si1"}));
  if (id == LineId::si1 && !text.scope.setup.has_si1)
    name->refuse("nothing is plugged into SI1", "add 'si1: pty' to the scenario");
  if (id == LineId::l1 && text.scope.setup.partner.device != PartnerSetup::Device::l1_controller) {
    name->refuse("without an L1 controller, the PLC's line is the one to the port",
                 "remove 'line'");
  }
  return id;
}

std::vector<Step> parse_steps(const Node& list, const StepScope& scope) {
  limit_generated_bytes(list);
  return parse_list(list, scope, 1);
}

unsigned traits_of(std::span<const Step> steps) {
  unsigned traits = 0;
  for (const Step& step : steps) traits |= step.kind->traits | traits_of(step.body);
  return traits;
}

}  // namespace si2emu::bench
