#include <algorithm>
#include <charconv>
#include <limits>

#include <fmt/core.h>

#include "drivers/as511/protocol.hpp"
#include "emulator/notation/byte_string.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/steps/kinds.hpp"

namespace si2emu::bench {
namespace {

using drivers::Counter;
using drivers::ProtocolFault;
using line::Direction;
using line::LineFault;

constexpr struct FaultName {
  std::string_view name;
  line::FaultKind kind;
  std::string_view own_key;
} fault_names[] = {
    {"drop", LineFault::drop},
    {"corrupt", LineFault::corrupt, "mask"},
    {"insert", LineFault::insert, "bytes"},
    {"delay", LineFault::delay, "for"},
    {"parity-error", LineFault::parity_error},
    {"break", LineFault::line_break, "for"},
    {"unplug", LineFault::unplug, "for"},
    {"noise", LineFault::noise},
    {"wrong-bcc", ProtocolFault::wrong_checksum},
    {"nak-stx", ProtocolFault::refuse_start},
    {"silent-stx", ProtocolFault::ignore_start},
    {"nak-block", ProtocolFault::refuse_block},
    {"silent-block", ProtocolFault::ignore_block},
    {"cut-block", ProtocolFault::cut_block},
    {"conflict", ProtocolFault::conflict},
};

constexpr std::uint64_t no_limit = std::numeric_limits<std::uint64_t>::max() - 1;

double parse_rate(const Node& node) {
  std::string_view text = trim(node.as_scalar("a rate"));
  const bool is_percent = text.ends_with('%');
  if (is_percent) text = trim(text.substr(0, text.size() - 1));
  double rate = 0;
  const char* end = std::from_chars(text.data(), text.data() + text.size(), rate).ptr;
  if (is_percent) rate /= 100;
  if (end != text.data() + text.size() || !(rate > 0 && rate <= 1)) {
    node.refuse(in_quotes(node.text) + " is not a rate",
                "write above 0 and up to 1, such as 0.01 or 1%");
  }
  return rate;
}

void read_options(const Node& node, const FaultName& known, line::Fault& fault) {
  std::vector<std::string_view> keys{"kind", "from", "after", "count", "rate"};
  if (!known.own_key.empty()) keys.push_back(known.own_key);
  node.expect_keys(fmt::format("the fault {}", known.name), keys);
  if (const Node* from = node.find("from")) {
    const std::size_t side = from->as_choice("a side", {"plc", "pc", "both"});
    fault.direction = side == 2 ? std::nullopt : std::optional(static_cast<Direction>(side));
  }
  if (const Node* after = node.find("after")) fault.after = parse_number(*after, 0, no_limit);
  if (const Node* rate = node.find("rate")) {
    fault.rate = parse_rate(*rate);
    fault.count.reset();
  }
  if (const Node* count = node.find("count")) {
    fault.count =
        count->is("all") ? std::nullopt : std::optional(parse_number(*count, 1, no_limit));
  }
  if (const Node* mask = node.find("mask"))
    fault.mask = static_cast<Byte>(parse_number(*mask, 1, 255));
  if (const Node* bytes = node.find("bytes")) {
    fault.bytes = parse_bytes(*bytes);
    if (fault.bytes.empty()) bytes->refuse("there are no bytes to insert");
  }
  if (const Node* length = node.find("for")) {
    fault.duration = parse_duration(*length);
    if (fault.duration == 0s && fault.kind != line::FaultKind(LineFault::line_break)) {
      length->refuse("a fault that takes no time does nothing");
    }
  }
}

line::Fault parse_fault(const Node& node) {
  const Node* kind = node.is_map() ? node.find("kind") : &node;
  if (kind == nullptr)
    node.refuse("this fault has no kind", "write for example {kind: drop, after: 3}");
  const FaultName& known = fault_names[kind->as_choice("a fault", fault_kinds())];
  line::Fault fault{.kind = known.kind,
                    .name = std::string(known.name),
                    .direction = Direction::from_plc,
                    .bytes = {0x55},
                    .duration = 500ms,
                    .source = kind->span};
  if (known.kind == line::FaultKind(LineFault::noise)) {
    fault.direction.reset();
    fault.count.reset();
    fault.rate = 0.01;
  }
  if (node.is_map()) read_options(node, known, fault);
  return fault;
}

// A mistake that nobody on this line can make would only show at the end, as never fired.
void check_possible(const line::Fault& fault, StepContext& context, LineId line) {
  const auto* mistake = std::get_if<ProtocolFault>(&fault.kind);
  if (mistake == nullptr || line == LineId::l1) return;
  const bool is_si1 = line == LineId::si1;
  const drivers::Profile profile =
      is_si1 ? drivers::as511::configure()->profile() : context.plc().si2().profile();
  if (is_si1 && fault.direction == Direction::to_plc)
    throw Failure{"there is no built-in partner on SI1"};
  if (!is_si1 && context.bench.network() != nullptr)
    throw Failure{"the L1 controller makes no protocol faults"};
  if (std::ranges::count(profile.faults, *mistake) == 0) {
    throw Failure{
        fmt::format("the driver '{}' cannot make the fault {}", profile.name, fault.name)};
  }
  if (fault.direction == Direction::to_plc) context.bench.partner();
}

Action parse_arm(const StepText& text) {
  if (text.argument.is("clear")) {
    return [](StepContext& context) {
      for (line::Line* line : context.bench.lines()) line->cable().faults.disarm_all();
      return true;
    };
  }
  line::Fault fault = parse_fault(text.argument);
  if (text.scope.has_app && fault.direction == Direction::to_plc &&
      std::holds_alternative<ProtocolFault>(fault.kind)) {
    text.argument.refuse("APP cannot be made to make this mistake",
                         "damage its bytes with drop, corrupt or insert");
  }
  return [fault = std::move(fault), line = parse_line(text)](StepContext& context) {
    check_possible(fault, context, line);
    line::Line& target = context.bench.line(line);
    if (target.cable().faults.armed().size() == line::Faults::max_armed) {
      throw Failure{
          fmt::format("{} faults are armed already, which is the limit", line::Faults::max_armed)};
    }
    target.cable().faults.arm(fault);
    target.far_end().outgoing().transcript().entries.clear();
    return true;
  };
}

struct CounterCheck {
  bool of_partner = false;
  drivers::Counter counter{};
  std::uint64_t min = 0;
  std::uint64_t max = no_limit;
  Node name;
  std::string expected;

  static CounterCheck parse(const Node& key, const Node& value) {
    CounterCheck check{.of_partner = to_lower(key.text).starts_with("pc."), .name = key};
    check.counter = static_cast<drivers::Counter>(
        Node::scalar(key.text.substr(check.of_partner ? 3 : 0), key.span)
            .as_choice("a counter", drivers::counter_names));
    check.expected = trim(value.as_scalar("a number, or a bound such as '<= 3'"));
    const bool at_least = check.expected.starts_with(">=");
    const bool at_most = check.expected.starts_with("<=");
    const std::uint64_t bound = parse_number(
        Node::scalar(check.expected.substr(at_least || at_most ? 2 : 0), value.span), 0, no_limit);
    if (!at_most) check.min = bound;
    if (!at_least) check.max = bound;
    if (at_least && bound == 0) value.refuse("every counter is 0 or more, so this cannot fail");
    return check;
  }

  bool counts_bytes() const {
    return counter == Counter::bytes_sent || counter == Counter::bytes_received;
  }

  bool expects_trouble() const {
    if (counter == Counter::telegrams_sent || counter == Counter::telegrams_received)
      return max != no_limit;
    return !counts_bytes() && min > 0;
  }
};

Action parse_counters(const StepText& text) {
  const Node& map = text.argument;
  map.expect_map("counters and their values");
  if (map.keys.empty()) map.refuse("there is nothing to compare");
  std::vector<CounterCheck> checks;
  for (std::size_t i = 0; i < map.keys.size(); ++i) {
    checks.push_back(CounterCheck::parse(map.keys[i], map.items[i]));
    if (checks.back().of_partner && text.scope.has_app) {
      map.keys[i].refuse("APP's counters are not known", "the PLC's count what it has received");
    }
  }
  return [checks = std::move(checks), id = parse_line(text)](StepContext& context) {
    line::Line& line = context.bench.line(id);
    for (const CounterCheck& check : checks) {
      if (check.of_partner && !check.counts_bytes() && id != LineId::l1 &&
          context.bench.far_end(id).partner() == nullptr) {
        throw Failure{.message = fmt::format("there is no built-in partner, so nothing counts {}",
                                             check.name.text),
                      .span = check.name.span};
      }
      const std::uint64_t value =
          (check.of_partner ? line.far_end() : line.plc_end()).counted(check.counter);
      if (value >= check.min && value <= check.max) continue;
      if (context.due != never && !context.expired() && value < check.min) return false;
      throw Failure{fmt::format("the counter {} is {}", check.name.text, value),
                    expected_and_actual(check.expected, std::to_string(value)), "",
                    check.name.span};
    }
    if (std::ranges::any_of(checks, &CounterCheck::expects_trouble)) {
      for (JobLog* jobs : context.bench.job_logs()) jobs->excuse_failures();
    }
    return true;
  };
}

constexpr StepKind kinds[] = {
    {"fault", parse_arm, 0, "line", "Arms a line or protocol fault; 'clear' disarms all."},
    {"counters", parse_counters, takes_its_time | tests, "line",
     "Compares counters such as tries, naks_sent and timeouts."},
};

}  // namespace

std::span<const StepKind> fault_steps() { return kinds; }

std::vector<std::string_view> fault_kinds() {
  std::vector<std::string_view> names;
  for (const FaultName& known : fault_names) names.push_back(known.name);
  return names;
}

std::vector<std::string_view> fault_kinds(const drivers::Profile* profile) {
  std::vector<std::string_view> names;
  for (const FaultName& known : fault_names) {
    const auto* mistake = std::get_if<ProtocolFault>(&known.kind);
    if (mistake == nullptr ||
        (profile != nullptr && std::ranges::count(profile->faults, *mistake) != 0))
      names.push_back(known.name);
  }
  return names;
}

}  // namespace si2emu::bench
