#include <algorithm>
#include <charconv>
#include <limits>
#include <map>

#include <fmt/core.h>

#include "emulator/notation/byte_string.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/steps/kinds.hpp"

namespace si2emu::steps {
namespace {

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
    {"error-reaction", ProtocolFault::error_reaction, "code"},
    {"late-reaction", ProtocolFault::late_reaction, "for"},
    {"no-reaction", ProtocolFault::no_reaction},
    {"dle-reaction", ProtocolFault::dle_reaction},
};

constexpr std::uint64_t no_limit = std::numeric_limits<std::uint64_t>::max() - 1;
constexpr Range chances{0, no_limit};
constexpr Range firings{1, no_limit};
constexpr Range masks{1, 255};

enum class Side { plc, pc, device, both };
constexpr Choice<Side> sides[] = {
    {"plc", Side::plc}, {"pc", Side::pc}, {"device", Side::device}, {"both", Side::both}};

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

// The kinds of fault that have the same key of their own have all keys in common.
Keys fault_keys(std::vector<std::string_view> kinds, std::string_view own_key) {
  Keys keys{{"kind", shape::words(std::move(kinds)), "", true},
            {"from", shape::choice(sides), "Whose characters are hit, or who makes the mistake."},
            {"after", shape::number(chances), "Chances to let pass first."},
            {"count", shape::either({shape::number(firings), shape::words({"all"})}),
             "How often it fires."},
            {"rate", shape::text(), "The probability for each chance, such as 0.01 or 1%."}};
  if (own_key == "mask") keys.push_back({own_key, shape::number(masks), "The bits to flip."});
  if (own_key == "code") keys.push_back({own_key, shape::code(), "The error number."});
  if (own_key == "bytes") keys.push_back({own_key, shape::bytes(), "The bytes to insert."});
  if (own_key == "for") keys.push_back({own_key, shape::duration(), "How long it lasts."});
  return keys;
}

std::optional<Direction> parse_side(const Node& node, const bench::LineSetup& line,
                                    Direction of_plc) {
  switch (parse_choice(node, "a side", sides)) {
    case Side::plc: return of_plc;
    case Side::pc: return opposite(of_plc);
    case Side::device:
      if (!line.has_plc_sending(Direction::from_near)) return Direction::from_near;
      if (line.starts_occupied && !line.has_plc_sending(Direction::from_far))
        return Direction::from_far;
      node.refuse("there is no device on this line");
    case Side::both: break;
  }
  return std::nullopt;
}

void read_options(const Node& node, const Records& records, line::Fault& fault) {
  if (const Node* after = node.find("after")) fault.after = parse_number(*after, chances);
  if (const Node* rate = node.find("rate")) {
    fault.rate = parse_rate(*rate);
    fault.count.reset();
  }
  if (const Node* count = node.find("count")) {
    fault.count = count->is("all") ? std::nullopt : std::optional(parse_number(*count, firings));
  }
  if (const Node* mask = node.find("mask"))
    fault.mask = static_cast<Byte>(parse_number(*mask, masks));
  if (const Node* code = node.find("code")) fault.code = unit::parse_error_number(*code);
  if (const Node* bytes = node.find("bytes")) {
    fault.bytes = parse_bytes(*bytes, records);
    if (fault.bytes.empty()) bytes->refuse("there are no bytes to insert");
  }
  if (const Node* length = node.find("for")) {
    fault.duration = parse_duration(*length);
    if (fault.duration == 0s && fault.kind != line::FaultKind(LineFault::line_break)) {
      length->refuse("a fault that takes no time does nothing");
    }
  }
}

line::Fault parse_fault(const Node& node, const Records& records, const bench::LineSetup& line,
                        Direction of_plc) {
  const Node* kind = node.is_map() ? node.find("kind") : &node;
  if (kind == nullptr)
    node.refuse("this fault has no kind", "write for example {kind: drop, after: 3}");
  const FaultName& known = fault_names[kind->as_choice("a fault", fault_kinds())];
  line::Fault fault{.kind = known.kind,
                    .name = std::string(known.name),
                    .direction = of_plc,
                    .bytes = {0x55},
                    .duration = 500ms,
                    .code = static_cast<Byte>(drivers::rk512::Error::bad_block),
                    .source = kind->span};
  if (known.kind == line::FaultKind(LineFault::noise)) {
    fault.direction.reset();
    fault.count.reset();
    fault.rate = 0.01;
  }
  if (!node.is_map()) return fault;
  expect_keys(node, fmt::format("the fault {}", known.name),
              fault_keys({known.name}, known.own_key));
  if (const Node* from = node.find("from")) fault.direction = parse_side(*from, line, of_plc);
  read_options(node, records, fault);
  return fault;
}

// A mistake that nobody on this line can make would only show at the end, as never fired.
void check_possible(const line::Fault& fault, bench::Bench& bench, bench::Seat end) {
  const auto* mistake = std::get_if<ProtocolFault>(&fault.kind);
  if (mistake == nullptr) return;
  const Direction sends = fault.direction.value_or(end.sends);
  for (std::size_t plc = 0; plc < bench.units().size(); ++plc) {
    const bench::Seat seat = bench.setup().seat_of(plc);
    if (seat.line == end.line && seat.sends == sends && bench.units()[plc].can_make(*mistake))
      return;
  }
  if (sends == Direction::from_far) bench.far_end(end.line).occupy();
  line::Line& line = bench.line(end.line);
  const drivers::Station* station = line.sender(sends).station();
  const drivers::Profile* profile = station != nullptr ? station->speaks() : nullptr;
  if (profile == nullptr) {
    throw Failure{line.cable().names->sender(sends) + " cannot be made to make protocol faults"};
  }
  if (std::ranges::count(profile->faults, *mistake) == 0) {
    throw Failure{
        .message =
            fmt::format("the driver '{}' cannot make the fault {}", profile->name, fault.name),
        .hint = unit::Rk512Program::can_make(*mistake) ? "only a PLC with 'rk512: true' can" : ""};
  }
}

Action parse_arm(const StepText& text) {
  if (text.argument.is("clear")) {
    return [](StepContext& context) {
      for (line::Line& line : context.bench.lines()) line.cable().faults.disarm_all();
      return true;
    };
  }
  const bench::Seat end = parse_end(text);
  const bench::LineSetup& line = text.scope.setup.lines[end.line];
  line::Fault fault = parse_fault(text.argument, text.records(), line, end.sends);
  if (text.scope.has_app && line.port && fault.direction == Direction::from_far &&
      std::holds_alternative<ProtocolFault>(fault.kind)) {
    text.argument.refuse("APP cannot be made to make this mistake",
                         "damage its bytes with drop, corrupt or insert");
  }
  return [fault = std::move(fault), end](StepContext& context) {
    check_possible(fault, context.bench, end);
    line::Line& target = context.bench.line(end.line);
    if (target.cable().faults.armed().size() == line::Faults::max_armed) {
      throw Failure{
          fmt::format("{} faults are armed already, which is the limit", line::Faults::max_armed)};
    }
    target.cable().faults.arm(fault);
    target.far_end().outgoing().transcript().clear();
    return true;
  };
}

Shape fault_shape() {
  std::vector<Shape> forms{shape::named("fault", shape::words(fault_kinds())),
                           shape::words({"clear"})};
  std::map<std::string_view, std::vector<std::string_view>> kinds_by_own_key;
  for (const FaultName& known : fault_names) kinds_by_own_key[known.own_key].push_back(known.name);
  for (const auto& [own_key, kinds] : kinds_by_own_key)
    forms.push_back(shape::mapping(fault_keys(kinds, own_key)));
  return shape::either(std::move(forms));
}

}  // namespace

StepKinds fault_steps() {
  return {{"fault",
           parse_arm,
           may_name_plc | acts_on_cable,
           fault_shape(),
           "Arms a line or protocol fault; 'clear' disarms all.",
           {line_option()}}};
}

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

}  // namespace si2emu::steps
