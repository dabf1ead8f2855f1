#include "emulator/unit/plant.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/notation/values.hpp"

namespace si2emu::unit {
namespace {

constexpr std::size_t max_writes_at_once = 10'000;
constexpr std::size_t max_writes_due = 100'000;

const Keys& plant_rule_keys() {
  static const Keys keys{
      {"when", Condition::shape(), "The rule fires when all these addresses have got these values.",
       true},
      {"write", Assignment::shape(), "Addresses and values, written after the delay."},
      Assignment::add_key(),
      Condition::if_key(),
      {"delay", shape::duration(), "Before the writes."},
      {"hold", shape::flag(), "Write only if the values stay all through the delay."}};
  return keys;
}

}  // namespace

Shape PlantRule::shape() { return shape::mapping(plant_rule_keys()); }

PlantRule PlantRule::parse(const Node& node, const Vocabulary& vocabulary) {
  expect_keys(node, "a rule with 'when'", plant_rule_keys());
  PlantRule rule{.conditions = Condition::parse_all(*node.find("when"), vocabulary),
                 .writes = Assignment::parse_rule(node, vocabulary),
                 .span = node.span};
  if (const Node* provisos = node.find("if"))
    rule.provisos = Condition::parse_all(*provisos, vocabulary);
  if (rule.writes.empty()) node.refuse("this rule does nothing", "give it 'write'");
  if (const Node* delay = node.find("delay")) rule.delay = parse_duration(*delay);
  if (const Node* hold = node.find("hold")) rule.must_hold = parse_flag(*hold);
  return rule;
}

Plant::Plant(const std::vector<PlantRule>& rules, plc::Plc& plc) : plc_(plc) {
  for (const PlantRule& rule : rules) states_.push_back({&rule});
}

// The plant is wired to the terminals, and knows nothing of the process images.
bool Plant::are_true(std::span<const Condition> conditions) const {
  static constexpr std::array<Byte, plc::map::image_bytes> switched_off{};
  return std::ranges::all_of(conditions, [this](const Condition& condition) {
    const plc::Address& address = condition.address;
    if (address.area == plc::Address::Area::inputs)
      return condition.is_in(plc_.memory().terminals().subspan(address.offset));
    if (address.area == plc::Address::Area::outputs && plc_.mode() == plc::Mode::stop)
      return condition.is_in(ByteView(switched_off).subspan(address.offset));
    return condition.holds(plc_);
  });
}

std::vector<Diagnostic> Plant::idle_rules() const {
  std::vector<Diagnostic> warnings;
  for (const State& state : states_) {
    if (state.has_fired || failure_) continue;
    warnings.push_back({state.rule->conditions.front().span, "this rule has never fired",
                        "its condition was never true, so check its addresses and values",
                        Diagnostic::Severity::warning});
  }
  return warnings;
}

// Memory has many writers, so it is looked at after every event, and none has to tell us.
Time Plant::deadline() const {
  Time next = never;
  if (failure_) return next;
  for (const State& state : states_) {
    if (are_true(state.rule->conditions) != state.was_true) return at_once;
    if (!state.writes_due.empty()) next = std::min(next, state.writes_due.front());
  }
  return next;
}

// One write at a time, so that each rule sees every state that the others leave.
void Plant::advance(Time now) {
  for (State& state : states_) follow(state, now);
  const auto due = std::ranges::find_if(states_, [now](const State& state) {
    return !state.writes_due.empty() && state.writes_due.front() <= now;
  });
  if (due == states_.end()) return;
  due->writes_due.pop_front();
  write(*due->rule, now);
}

void Plant::follow(State& state, Time now) {
  const PlantRule& rule = *state.rule;
  const bool is_true_now = are_true(rule.conditions);
  const bool fires = is_true_now && !state.was_true && are_true(rule.provisos);
  if (fires) state.writes_due.push_back(now + rule.delay);
  if (!is_true_now && rule.must_hold) state.writes_due.clear();
  state.was_true = is_true_now;
  state.has_fired = state.has_fired || fires;
  if (state.writes_due.size() > max_writes_due)
    fail(rule,
         {fmt::format("this rule has fired more than {} times within its delay", max_writes_due)});
}

void Plant::write(const PlantRule& rule, Time now) {
  writes_at_that_instant_ = now == last_write_ ? writes_at_that_instant_ + 1 : 0;
  last_write_ = now;
  if (writes_at_that_instant_ > max_writes_at_once)
    return fail(rule, {.message = "the rules with 'when' set each other off without end",
                       .hint = "give one of them a delay"});
  try {
    for (const Assignment& one : rule.writes) {
      one.write(plc_);
      plc_.memory_changed(now);
    }
  } catch (const Failure& failure) {
    fail(rule, failure);
  }
}

void Plant::fail(const PlantRule& rule, Failure failure) {
  failure.span = rule.span;
  plc_.note(failure.message, drivers::Level::error);
  if (!failure_) failure_ = std::move(failure);
}

}  // namespace si2emu::unit
