#include "emulator/unit/stand_in/rule.hpp"

#include <algorithm>

#include "emulator/notation/byte_string.hpp"
#include "emulator/notation/values.hpp"

namespace si2emu::unit {
namespace {

// The keys of a rule with that trigger.
Keys rule_keys(Key trigger) {
  const Shape message = Template::shape();
  const bool is_periodic = trigger.name == "every";
  trigger.is_required = true;
  Keys keys{trigger,
            {is_periodic ? "send" : "reply", message,
             "The message. It is put together after the writes."},
            {"to", shape::number(destinations), "The destination on a bus."},
            role_key(),
            {"write", shape::pairs(message), "Addresses and values, written at once."}};
  if (!is_periodic) keys.push_back({"delay", shape::duration(), "Before the reply."});
  if (trigger.name == "on") {
    keys.push_back({"from", shape::number(sources), "The source on a bus."});
    keys.push_back({"code", shape::code_or_any(), "The telegram's code, if it is not ok."});
  }
  return keys;
}

Keys job_rule_keys(Key period, std::string_view job) {
  Keys keys = Rk512Order::options(job == Rk512Order::send_key);
  keys.insert(keys.begin(),
              {std::move(period), {job, shape::text(), "The address at the other side.", true}});
  return keys;
}

struct RuleKinds {
  Keys periodic =
      rule_keys({"every", shape::duration(), "A period, counted from the start of RUN."});
  Keys periodic_send = job_rule_keys(periodic.front(), Rk512Order::send_key);
  Keys periodic_fetch = job_rule_keys(periodic.front(), Rk512Order::fetch_key);
  Keys for_errors = rule_keys({"error", shape::code_or_any(), "A receive error with this code."});
  Keys for_telegrams = rule_keys(
      {"on", shape::bytes(), "A telegram with these bytes; ?? is any byte, and ... any number."});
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

void read_trigger(const Node& node, Rule& rule) {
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
    rule.on = Pattern::parse(*on);
  }
}

}  // namespace

Pattern Pattern::parse(const Node& node) {
  Pattern pattern;
  if (node.is("any")) {
    pattern.elements_ = {any_run};
  } else {
    pattern.add(node);
  }
  if (pattern.elements_.empty()) node.refuse("an empty pattern matches no telegram");
  return pattern;
}

void Pattern::add(const Node& node) {
  if (node.is_list()) {
    for (const Node& item : node.items) add(item);
  } else if (node.is_map()) {
    for (const Byte value : parse_bytes(node)) elements_.push_back(value);
  } else {
    for (const std::string_view word : split_words(node.as_scalar("a pattern"))) {
      elements_.push_back(word == "??"    ? any_byte
                          : word == "..." ? any_run
                                          : parse_byte_word(word, node));
    }
  }
  if (elements_.size() > max_byte_string) node.refuse("this pattern is longer than any telegram");
}

// On a mismatch only the latest `...` needs to take one more byte, which keeps this quadratic at
// worst.
bool Pattern::matches(ByteView data) const {
  std::size_t element = 0;
  std::optional<std::pair<std::size_t, std::size_t>> retry;
  for (std::size_t at = 0; at < data.size();) {
    const bool has_element = element < elements_.size();
    if (has_element && elements_[element] == any_run) {
      retry = {++element, at};
    } else if (has_element && (elements_[element] == any_byte || elements_[element] == data[at])) {
      ++element;
      ++at;
    } else if (retry) {
      element = retry->first;
      at = ++retry->second;
    } else {
      return false;
    }
  }
  return std::ranges::all_of(std::span(elements_).subspan(element),
                             [](int e) { return e == any_run; });
}

std::vector<RuleWrite> RuleWrite::parse_all(const Node& map, const Symbols& symbols,
                                            bool has_request) {
  map.expect_map("addresses and values");
  std::vector<RuleWrite> writes;
  for (std::size_t i = 0; i < map.keys.size(); ++i) {
    const Node& value = map.items[i];
    const Node& key = map.keys[i];
    if (!Template::has_variable_parts(value)) {
      writes.push_back({Assignment::parse(key, value, symbols)});
      continue;
    }
    const Assignment target{.address = parse_address(key, symbols), .span = key.span};
    if (target.address.width == plc::Address::Width::bit) key.refuse("a bit is 0 or 1, not bytes");
    writes.push_back({target, Template::parse(value, symbols, has_request)});
  }
  return writes;
}

void RuleWrite::carry_out(ByteView request, plc::Plc& plc, Time now) const {
  Assignment assignment = target;
  if (source) assignment.bytes = source->fill(request, plc);
  assignment.write(plc);
  plc.memory_changed(now);
}

Shape Rule::shape() {
  const RuleKinds& kinds = rule_kinds();
  return shape::named(
      "rule", shape::either({shape::mapping(kinds.for_telegrams), shape::mapping(kinds.for_errors),
                             shape::mapping(kinds.periodic), shape::mapping(kinds.periodic_send),
                             shape::mapping(kinds.periodic_fetch)}));
}

Rule Rule::parse(const Node& node, const Symbols& symbols) {
  node.expect_map("a rule");
  Rule rule{.span = node.span};
  read_trigger(node, rule);
  if (node.find(Rk512Order::send_key) != nullptr || node.find(Rk512Order::fetch_key) != nullptr) {
    rule.job = Rk512Order::parse(node, symbols);
    return rule;
  }
  if (const Node* from = node.find("from")) rule.from = parse_number(*from, sources);
  if (const Node* code = node.find("code")) rule.code = parse_code_or_any(*code);
  if (const Node* to = node.find("to")) rule.to = parse_number(*to, destinations);
  if (const Node* delay = node.find("delay")) rule.delay = parse_duration(*delay);
  if (const Node* message = node.find(rule.every ? "send" : "reply")) {
    rule.message = Template::parse(*message, symbols, rule.on.has_value());
  }
  rule.role = parse_role(node);
  if (rule.role && !rule.message)
    node.find("role")->refuse("this rule sends nothing that could have a role");
  if (const Node* writes = node.find("write"))
    rule.writes = RuleWrite::parse_all(*writes, symbols, rule.on.has_value());
  if (rule.every && !rule.message && rule.writes.empty())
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

}  // namespace si2emu::unit
