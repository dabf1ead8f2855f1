#include "emulator/unit/stand_in/rule.hpp"

#include <algorithm>

#include "emulator/notation/values.hpp"

namespace si2emu::unit {
namespace {

// The keys of a rule with that trigger.
Keys rule_keys(Key trigger) {
  const Shape message = Template::shape();
  const bool is_periodic = trigger.name == "every";
  trigger.is_required = true;
  Keys keys{
      trigger,
      {is_periodic ? "send" : "reply", message,
       "The message. It is put together after the writes."},
      {"replies", shape::list(message), "One message for each time that it fires. The last stays."},
      {"to", shape::number(destinations), "The destination on a bus."},
      role_key(),
      {"write", Assignment::shape(), "Addresses and values, written at once."},
      Assignment::add_key(),
      Condition::if_key()};
  if (!is_periodic) keys.push_back({"delay", shape::duration(), "Before the reply."});
  if (trigger.name == "on") {
    keys.push_back({"from", shape::number(sources), "The source on a bus."});
    keys.push_back({"code", shape::code_or_any(), "The telegram's code, if it is not ok."});
  }
  return keys;
}

Keys job_rule_keys(Key period, std::string_view job) {
  Keys keys = Rk512Order::options(job == Rk512Order::send_key);
  keys.insert(keys.begin(), {std::move(period),
                             {job, shape::text(), "The address at the other side.", true},
                             Condition::if_key()});
  return keys;
}

struct RuleKinds {
  Keys periodic =
      rule_keys({"every", shape::duration(), "A period, counted from the start of RUN."});
  Keys periodic_send = job_rule_keys(periodic.front(), Rk512Order::send_key);
  Keys periodic_fetch = job_rule_keys(periodic.front(), Rk512Order::fetch_key);
  Keys for_errors = rule_keys({"error", shape::code_or_any(), "A receive error with this code."});
  Keys for_telegrams = rule_keys(
      {"on", Pattern::shape(), "A telegram with these bytes; ?? is any byte, and ... any number."});
};

const RuleKinds& rule_kinds() {
  static const RuleKinds kinds;
  return kinds;
}

const Keys& periodic_keys(const Node& node) {
  if (node.find(Rk512Order::send_key) != nullptr) return rule_kinds().periodic_send;
  return node.find(Rk512Order::fetch_key) != nullptr ? rule_kinds().periodic_fetch
                                                     : rule_kinds().periodic;
}

void read_trigger(const Node& node, const Records& records, Rule& rule) {
  if (const Node* every = node.find("every")) {
    expect_keys(node, "a periodic rule", periodic_keys(node));
    rule.every = parse_duration(*every);
    if (*rule.every < 1ms) every->refuse("a period is at least 1ms");
  } else if (const Node* error = node.find("error")) {
    expect_keys(node, "a rule for errors", rule_kinds().for_errors);
    rule.code = parse_code_or_any(*error);
  } else {
    Keys keys = rule_kinds().for_telegrams;
    keys.insert(keys.end(), {rule_kinds().periodic.front(), rule_kinds().for_errors.front()});
    expect_keys(node, "a rule", keys);
    const Node* on = node.find("on");
    if (on == nullptr)
      node.refuse("this rule never applies", "give it 'on', 'every', 'error' or 'when'");
    rule.on = on->is("any") ? Pattern::for_anything(records) : Pattern::parse(*on, records);
    if (rule.on->empty()) on->refuse("an empty pattern matches no telegram");
  }
}

void read_messages(const Node& node, const Vocabulary& vocabulary, RequestKind request,
                   Rule& rule) {
  const Node* message = node.find(rule.every ? "send" : "reply");
  if (message != nullptr)
    rule.messages.emplace_back(Template::parse(*message, vocabulary, request));
  const Node* list = node.find("replies");
  if (list == nullptr) return;
  if (message != nullptr)
    list->refuse("there is both one message and replies", "keep one of the two");
  if (!list->is_list() || list->items.empty()) list->refuse("expected a list of messages");
  for (const Node& item : list->items)
    rule.messages.push_back(
        item.is("none") ? std::nullopt : std::optional(Template::parse(item, vocabulary, request)));
}

}  // namespace

Shape Rule::shape() {
  const RuleKinds& kinds = rule_kinds();
  return shape::named(
      "rule", shape::either({shape::mapping(kinds.for_telegrams), shape::mapping(kinds.for_errors),
                             shape::mapping(kinds.periodic), shape::mapping(kinds.periodic_send),
                             shape::mapping(kinds.periodic_fetch)}));
}

Rule Rule::parse(const Node& node, const Vocabulary& vocabulary) {
  node.expect_map("a rule");
  Rule rule{.span = node.span};
  read_trigger(node, vocabulary.records, rule);
  if (const Node* conditions = node.find("if"))
    rule.conditions = Condition::parse_all(*conditions, vocabulary);
  if (node.find(Rk512Order::send_key) != nullptr || node.find(Rk512Order::fetch_key) != nullptr) {
    rule.job = Rk512Order::parse(node, vocabulary, {});
    return rule;
  }
  if (const Node* from = node.find("from")) rule.from = parse_number(*from, sources);
  if (const Node* code = node.find("code")) rule.code = parse_code_or_any(*code);
  if (const Node* to = node.find("to")) rule.to = parse_number(*to, destinations);
  if (const Node* delay = node.find("delay")) rule.delay = parse_duration(*delay);
  const RequestKind request{rule.on.has_value(), rule.on ? &*rule.on : nullptr};
  read_messages(node, vocabulary, request, rule);
  rule.role = parse_role(node);
  if (rule.role && rule.messages.empty())
    node.find("role")->refuse("this rule sends nothing that could have a role");
  rule.writes = Assignment::parse_rule(node, vocabulary, request);
  if (rule.every && rule.messages.empty() && rule.writes.empty())
    node.refuse("this rule does nothing", "give it 'send' or 'write'");
  return rule;
}

bool Rule::matches(const plc::Delivery& delivery) const {
  if (every || on.has_value() != delivery.has_data() ||
      delivery.code != code.value_or(delivery.code)) {
    return false;
  }
  return !on || (on->matches(delivery.message.data) && (!from || from == delivery.message.station));
}

bool Rule::is_allowed(plc::Plc& plc) const {
  return std::ranges::all_of(conditions, [&](const Condition& one) { return one.holds(plc); });
}

}  // namespace si2emu::unit
