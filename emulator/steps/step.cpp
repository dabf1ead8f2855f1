#include "emulator/steps/step.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/notation/byte_string.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/steps/kinds.hpp"

namespace si2emu::steps {
namespace {

constexpr std::uint64_t max_rounds = 1'000'000'000;

constexpr Range repeat_counts{1, max_rounds};

Keys common_options(const StepKind& kind) {
  Keys keys;
  if ((kind.traits & (waits | takes_its_time)) != 0) keys.push_back({"within", shape::duration()});
  if ((kind.traits & (acts_on_plc | may_name_plc)) != 0) keys.push_back({"plc", shape::text()});
  if ((kind.traits & sends_to_app) != 0) keys.push_back(unit::role_key());
  if (kind.parse != nullptr) keys.push_back({"because", shape::text()});
  return keys;
}

const StepKind& kind_of(const Node& node, const StepKinds& kinds) {
  const StepKind* found = nullptr;
  for (const Node& key : node.keys) {
    const auto kind = std::ranges::find_if(kinds, [&](auto& k) { return key.is(k.keyword); });
    if (kind == kinds.end()) continue;
    if (found != nullptr) {
      key.refuse(fmt::format("{} and {} are two steps", found->keyword, kind->keyword),
                 how_to_list_steps);
    }
    found = &*kind;
  }
  if (found != nullptr) return *found;
  if (node.keys.empty()) node.refuse("this step is empty");
  std::vector<std::string_view> keywords;
  for (const StepKind& kind : kinds) keywords.push_back(kind.keyword);
  const Node& key = node.keys.front();
  key.refuse("unknown step " + in_quotes(key.text), suggest(key.text, keywords));
}

std::size_t plc_named(const Node& node, const bench::Setup& setup) {
  if (setup.plcs.empty()) node.refuse("there is no PLC", "leave plc out");
  std::vector<std::string> names;
  names.reserve(setup.plcs.size());
  for (const unit::PlcSetup& plc : setup.plcs) names.push_back(to_lower(plc.name));
  if (names.front().empty())
    node.refuse("there is only one PLC, and it has no name", "leave plc out");
  return node.as_choice("one of the PLCs",
                        std::vector<std::string_view>(names.begin(), names.end()));
}

std::vector<Step> parse_list(const Node& list, const StepScope& scope, std::uint64_t rounds);

void parse_repeat(Step& step, const Node& node, const StepScope& scope, std::uint64_t rounds) {
  const Node& times = *node.find("repeat");
  step.times = parse_number(times, repeat_counts);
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
  const StepKind& kind = kind_of(node, scope.kinds);
  std::vector<std::string_view> keys;
  for (const Key& option : common_options(kind)) keys.push_back(option.name);
  for (const Key& option : kind.own_options) keys.push_back(option.name);
  keys.push_back(kind.keyword);
  node.expect_keys(fmt::format("the step {}", kind.keyword), keys);
  const Node& argument = *node.find(kind.keyword);

  Step step{.kind = &kind, .span = node.keys[&argument - node.items.data()].span};
  if (scope.has_app && (kind.traits & speaks_for_pc) != 0) {
    throw InputError(step.span,
                     fmt::format("{} speaks for the far end, which is APP here", kind.keyword),
                     "run this scenario without APP, or remove the step");
  }
  if ((kind.traits & needs_programs) != 0 && !scope.make_regex) {
    throw InputError(step.span,
                     fmt::format("{} deals with programs, and is not allowed here", kind.keyword),
                     "it works only in a scenario file, under 'si2emu run' or 'si2emu stress'");
  }
  if ((kind.traits & waits) != 0) step.within = default_within;
  if (const Node* within = node.find("within")) step.within = parse_duration(*within);
  if (const Node* because = node.find("because")) step.because = because->as_scalar("a sentence");
  step.role = unit::parse_role(node);
  if (const Node* plc = node.find("plc")) step.plc = plc_named(*plc, scope.setup);
  if (scope.setup.plcs.size() > 1 && (kind.traits & acts_on_plc) != 0 &&
      node.find("plc") == nullptr) {
    throw InputError(step.span, "there are several PLCs, so this step must name one",
                     "add 'plc: " + scope.setup.plcs.front().name + "'");
  }
  if (scope.setup.plcs.empty() && (kind.traits & (acts_on_plc | acts_on_values)) == acts_on_plc) {
    throw InputError(step.span, fmt::format("{} needs a PLC, and there is none", kind.keyword));
  }
  if (scope.setup.lines[bench::main_line].is_shared_memory &&
      (kind.traits & (follows_bytes | acts_on_cable)) != 0)
    throw InputError(step.span,
                     fmt::format("{} needs a serial line, and there is none", kind.keyword));
  if (kind.parse == nullptr) {
    parse_repeat(step, node, scope, rounds);
  } else {
    if (scope.keeps_text) step.text = node;
    step.action = kind.parse({argument, node, scope, step.plc});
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

const Records& StepText::records() const { return *scope.setup.records; }

Vocabulary StepText::vocabulary() const {
  return scope.setup.plcs.empty() ? Vocabulary{records()} : scope.setup.plcs[plc].vocabulary();
}

StepKinds general_steps() {
  StepKinds kinds;
  for (const auto family :
       {memory_steps, mailbox_steps, wire_steps, fault_steps, counter_steps, programmer_steps,
        program_steps, rk512_steps, control_steps, app_steps}) {
    for (StepKind& kind : family()) kinds.push_back(std::move(kind));
  }
  kinds.push_back({"repeat",
                   nullptr,
                   0,
                   shape::number(repeat_counts),
                   "Runs its steps that many times.",
                   {{"steps", shape::reference("steps"), "", true}}});
  return kinds;
}

Keys StepKind::options() const {
  Keys keys = own_options;
  for (Key& key : common_options(*this)) keys.push_back(std::move(key));
  return keys;
}

Shape steps_shape(const StepKinds& kinds) {
  std::vector<Shape> steps;
  for (const StepKind& kind : kinds) {
    Keys keys = kind.options();
    keys.insert(keys.begin(), {kind.keyword, kind.argument, kind.summary, true});
    steps.push_back(shape::mapping(std::move(keys)));
  }
  return shape::named("steps", shape::list(shape::named("step", shape::either(std::move(steps)))));
}

Key line_option() { return {"line", shape::text(), "The line, if not the main one."}; }

std::size_t parse_line(const StepText& text) {
  const Node* name = text.option("line");
  if (name == nullptr) return bench::main_line;
  std::vector<std::string_view> keys;
  keys.reserve(text.scope.setup.lines.size());
  for (const bench::LineSetup& line : text.scope.setup.lines) keys.push_back(line.key);
  return name->as_choice("a line of this scenario", keys);
}

bench::Seat parse_end(const StepText& text) {
  const Node* plc = text.option("plc");
  if (plc == nullptr) return {parse_line(text), line::Direction::from_near};
  if (text.option("line") != nullptr)
    plc->refuse("there is both plc and line", "keep one of the two");
  const bench::Seat seat = text.scope.setup.seat_of(text.plc);
  if (const bench::LineSetup& line = text.scope.setup.lines[seat.line]; line.is_bus) {
    plc->refuse("this step cannot tell the PLCs on a bus apart",
                "write 'line: " + line.key + "' instead");
  }
  return seat;
}

std::vector<Step> parse_steps(const Node& list, const StepScope& scope) {
  limit_generated_bytes(list, *scope.setup.records);
  return parse_list(list, scope, 1);
}

unsigned traits_of(std::span<const Step> steps) {
  unsigned traits = 0;
  for (const Step& step : steps) traits |= step.kind->traits | traits_of(step.body);
  return traits;
}

}  // namespace si2emu::steps
