#include <limits>

#include <fmt/core.h>

#include "emulator/notation/values.hpp"
#include "emulator/steps/kinds.hpp"

namespace si2emu::steps {
namespace {

using drivers::Counter;

constexpr std::uint64_t no_bound = std::numeric_limits<std::uint64_t>::max() - 1;

struct CounterCheck {
  bool of_other_end = false;
  drivers::Counter counter{};
  std::uint64_t min = 0;
  std::uint64_t max = no_bound;
  Node name;
  std::string expected;

  static CounterCheck parse(const Node& key, const Node& value) {
    CounterCheck check{.of_other_end = to_lower(key.text).starts_with("pc."), .name = key};
    check.counter =
        parse_choice(Node::scalar(key.text.substr(check.of_other_end ? 3 : 0), key.span),
                     "a counter", drivers::counters);
    check.expected = trim(value.as_scalar("a number, or a bound such as '<= 3'"));
    const bool at_least = check.expected.starts_with(">=");
    const bool at_most = check.expected.starts_with("<=");
    const std::uint64_t bound = parse_number(
        Node::scalar(check.expected.substr(at_least || at_most ? 2 : 0), value.span), 0, no_bound);
    if (!at_most) check.min = bound;
    if (!at_least) check.max = bound;
    if (at_least && bound == 0) value.refuse("every counter is 0 or more, so this cannot fail");
    return check;
  }

  bool counts_bytes() const {
    return counter == Counter::bytes_sent || counter == Counter::bytes_received;
  }

  // `own` are the jobs of the station that counts, and `others` those that are sent to it.
  void excuse(std::span<unit::JobLog* const> own, std::span<unit::JobLog* const> others) const {
    const bool is_senders = counter == Counter::telegrams_sent || counter == Counter::send_errors ||
                            counter == Counter::tries || counter == Counter::retries ||
                            counter == Counter::naks_received || counter == Counter::timeouts;
    const bool limits_telegrams = max != no_bound && (counter == Counter::telegrams_sent ||
                                                      counter == Counter::telegrams_received);
    const bool counts_errors =
        min > 0 && (counter == Counter::send_errors || counter == Counter::receive_errors);
    const bool counts_trouble = counter == Counter::tries
                                    ? min > 1
                                    : min > 0 && !counts_bytes() &&
                                          counter != Counter::telegrams_sent &&
                                          counter != Counter::telegrams_received;
    if (limits_telegrams || counts_errors)
      excuse_jobs(Sign::failures_counted, is_senders ? own : others);
    if (counts_trouble) excuse_jobs(Sign::retries, is_senders ? own : others);
  }
};

Action parse_counters(const StepText& text) {
  const Node& map = text.argument;
  map.expect_map("counters and their values");
  if (map.keys.empty()) map.refuse("there is nothing to compare");
  std::vector<CounterCheck> checks;
  for (std::size_t i = 0; i < map.keys.size(); ++i) {
    checks.push_back(CounterCheck::parse(map.keys[i], map.items[i]));
    if (checks.back().of_other_end && text.scope.has_app) {
      map.keys[i].refuse("APP's counters are not known", "the PLC's count what it has received");
    }
  }
  return [checks = std::move(checks), end = parse_end(text)](StepContext& context) {
    for (const CounterCheck& check : checks) {
      const line::Direction sends = check.of_other_end ? opposite(end.sends) : end.sends;
      if (sends == line::Direction::from_far && !check.counts_bytes() &&
          !context.bench.far_end(end.line).is_occupied()) {
        throw Failure{.message = fmt::format("there is no built-in partner, so nothing counts {}",
                                             check.name.text),
                      .span = check.name.span};
      }
      const std::uint64_t value = context.bench.line(end.line).sender(sends).counted(check.counter);
      if (value >= check.min && value <= check.max) continue;
      if (context.due != never && !context.expired() && value < check.min) return false;
      throw Failure{fmt::format("the counter {} is {}", check.name.text, value),
                    expected_and_actual(check.expected, std::to_string(value)), "",
                    check.name.span};
    }
    for (const CounterCheck& check : checks) {
      const line::Direction sends = check.of_other_end ? opposite(end.sends) : end.sends;
      check.excuse(context.bench.job_logs({end.line, sends}),
                   context.bench.job_logs({end.line, opposite(sends)}));
    }
    return true;
  };
}

Shape counters_shape() {
  // The names must outlive the shape.
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all;
    for (const char* prefix : {"", "pc."}) {
      for (const auto& counter : drivers::counters)
        all.push_back(prefix + std::string(counter.word));
    }
    return all;
  }();
  const Shape count = shape::named(
      "count", shape::either({shape::number({0, no_bound}), shape::pattern("^ *[<>]= *[0-9]")}));
  Keys keys;
  for (const std::string& name : names) keys.push_back({name, count});
  return shape::mapping(std::move(keys));
}

}  // namespace

StepKinds counter_steps() {
  return {{"counters",
           parse_counters,
           takes_its_time | tests | tests_far_end | may_name_plc | follows_bytes,
           counters_shape(),
           "Compares counters such as tries, naks_sent and timeouts.",
           {line_option()}}};
}

}  // namespace si2emu::steps
