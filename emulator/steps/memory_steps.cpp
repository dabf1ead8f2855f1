#include <algorithm>

#include <fmt/core.h>

#include "emulator/notation/byte_string.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/steps/kinds.hpp"
#include "emulator/steps/place.hpp"
#include "emulator/unit/description.hpp"

namespace si2emu::steps {
namespace {

using plc::Slot;
using unit::Assignment;
using unit::Condition;

constexpr Choice<plc::Mode> modes[] = {{"stop", plc::Mode::stop}, {"run", plc::Mode::run}};

bool touches(plc::Plc& plc, const plc::Address& address, ByteView area) {
  const ByteView seen = address.locate(plc.memory(), plc.blocks());
  return !seen.empty() && !area.empty() && seen.data() < area.data() + area.size() &&
         area.data() < seen.data() + address.size();
}

ByteView byte_at(const plc::Si2& si2, Slot slot) {
  const ByteView bytes = si2.bytes(slot);
  return bytes.first(bytes.empty() ? 0 : 1);
}

// A step that looks at KBE or into the receive mailbox has dealt with what is there.
void claim_if_inspected(StepContext& context, const plc::Address& address) {
  plc::Plc& plc = context.plc();
  if (touches(plc, address, byte_at(plc.si2(), Slot::kbe)) ||
      touches(plc, address, plc.si2().bytes(Slot::receive_mailbox)))
    context.unit().mailboxes().claim_newest();
}

// For a comparison that holds.
void excuse_if_error_is_expected(StepContext& context, const Condition& condition) {
  const plc::Address& address = condition.address;
  if (address.width == plc::Address::Width::bit && address.bit == 7) return;
  plc::Plc& plc = context.plc();
  const auto sees_error = [&](Slot slot, const drivers::CodeTable& codes) {
    const ByteView byte = byte_at(plc.si2(), slot);
    if (!touches(plc, address, byte) || (byte[0] & codes.error_bits) == 0) return false;
    if (!condition.bytes) return true;
    // A range or a wildcard that would also take `ok` expects no error.
    const ByteView actual = address.locate(plc.memory(), plc.blocks());
    Bytes if_ok = to_bytes(actual);
    if_ok[byte.data() - actual.data()] &= ~codes.error_bits;
    return !condition.is_in(if_ok);
  };
  unit::JobLog& jobs = context.unit().mailboxes().jobs();
  if (sees_error(Slot::kbs, plc.si2().profile().kbs)) excuse_jobs(Sign::error_code, jobs);
  if (sees_error(Slot::kbe, plc.si2().profile().kbe))
    excuse_jobs_towards(Sign::nothing_arrives, jobs, context.bench);
}

// `NAME: NUMBER` for a device, as `Assignment` is for a PLC.
struct DeviceAssignment {
  bench::DeviceValue value;
  std::int64_t number;
};

// The same for `Condition`.
struct DeviceCondition {
  bench::DeviceValue value;
  std::int64_t min = 0;
  std::int64_t max = 0;
  std::optional<Pattern> bytes;  // If set, these from that value on.
  Span span;

  Bytes read_bytes(const StepContext& context) const {
    Bytes read(bytes->is_open() ? context.bench.setup().info(value).bytes_left
                                : bytes->least_size());
    for (std::size_t i = 0; i < read.size(); ++i)
      read[i] = low_byte(context.bench.devices()[value.device]->read(value.value + i));
    return read;
  }
  std::int64_t read(const StepContext& context) const {
    return context.bench.devices()[value.device]->read(value.value);
  }
};

std::int64_t parse_device_number(const Node& value, const bench::ValueInfo& info) {
  const bool is_flag =
      info.min == 0 && info.max == 1 && !value.text.empty() && is_letter(value.text[0]);
  return is_flag ? (parse_flag(value) ? 1 : 0) : parse_signed(value, info.min, info.max);
}

void require_room(std::size_t size, const Node& value, const bench::ValueInfo& info) {
  if (size == 0 || size > info.bytes_left)
    value.refuse(fmt::format("1 to {} bytes fit from {} on", info.bytes_left, info.name));
}

using AnyAssignment = std::variant<Assignment, DeviceAssignment>;

void add_assignments(std::vector<AnyAssignment>& assignments, const Node& key, const Node& value,
                     const StepText& text) {
  const Place place = Place::parse(key, text.scope.setup, text.plc);
  if (place.address() != nullptr)
    return assignments.push_back(
        Assignment::parse(key, value, text.vocabulary(), {.exists = true}));
  bench::DeviceValue target = *place.device_value();
  const bench::ValueInfo& info = text.scope.setup.info(target);
  if (!info.is_writable) key.refuse(in_quotes(key.text) + " can only be read");
  if (value.is_scalar() || info.bytes_left == 0)
    return assignments.push_back(DeviceAssignment{target, parse_device_number(value, info)});
  const Bytes bytes = parse_bytes(value, text.records());
  require_room(bytes.size(), value, info);
  for (const Byte byte : bytes) {
    assignments.emplace_back(DeviceAssignment{target, byte});
    ++target.value;
  }
}

using AnyCondition = std::variant<Condition, DeviceCondition>;

AnyCondition parse_condition(const Node& key, const Node& value, const StepText& text) {
  const Place place = Place::parse(key, text.scope.setup, text.plc);
  if (place.address() != nullptr) return Condition::parse(key, value, text.vocabulary());
  const bench::ValueInfo& info = text.scope.setup.info(*place.device_value());
  DeviceCondition condition{*place.device_value(), info.min, info.max, {}, key.span};
  if (is_range(value)) {
    expect_keys(value, "a range", range_keys());
    if (const Node* min = value.find("min")) condition.min = parse_device_number(*min, info);
    if (const Node* max = value.find("max")) condition.max = parse_device_number(*max, info);
    if (condition.min > condition.max)
      value.refuse("min is greater than max, so nothing can match");
  } else if (value.is_scalar() || info.bytes_left == 0) {
    condition.min = condition.max = parse_device_number(value, info);
  } else {
    condition.bytes = unit::parse_telling_pattern(value, text.records());
    require_room(condition.bytes->least_size(), value, info);
  }
  return condition;
}

bool holds(const Condition& condition, const StepContext& context) {
  return condition.holds(context.plc());
}

bool holds(const DeviceCondition& condition, const StepContext& context) {
  if (condition.bytes)
    return condition.bytes->match(condition.read_bytes(context), Pattern::Extent::front)
        .has_value();
  const std::int64_t number = condition.read(context);
  return number >= condition.min && number <= condition.max;
}

std::string lacks_value(const std::string& name, const std::string& when) {
  return fmt::format("{} {} the expected value{}", name,
                     when.empty() ? "does not have" : "did not get", when);
}

Failure pointing_at(Failure failure, const Span& span) {
  if (!failure.span.source) failure.span = span;
  return failure;
}

Failure mismatch(const Condition& value, const StepContext& context, const std::string& when) {
  plc::Plc& plc = context.plc();
  const plc::Address& address = value.address;
  const ByteView actual = locate(plc, address, value.size());
  if (value.bytes)
    return pointing_at(
        value.bytes->mismatch(lacks_value(address.name(), when), actual, Pattern::Extent::front),
        value.span);
  return {lacks_value(address.name(), when),
          expected_and_actual(unit::show_value(plc, address, value.number),
                              unit::show_value(plc, address, address.read(actual))),
          "", value.span};
}

Failure mismatch(const DeviceCondition& value, const StepContext& context,
                 const std::string& when) {
  const std::string what = lacks_value(context.bench.setup().info(value.value).name, when);
  if (value.bytes)
    return pointing_at(
        value.bytes->mismatch(what, value.read_bytes(context), Pattern::Extent::front), value.span);
  const std::string wanted =
      std::to_string(value.min) + (value.max > value.min ? fmt::format(" to {}", value.max) : "");
  return {what, expected_and_actual(wanted, std::to_string(value.read(context))), "", value.span};
}

bool is_mode(const Node& key, const StepText& text) {
  return key.is("mode") && !text.scope.setup.plcs.empty();
}

struct Conditions {
  std::optional<plc::Mode> mode;
  Span mode_span;
  std::vector<AnyCondition> values;

  static Conditions parse(const StepText& text) {
    const Node& map = text.argument;
    map.expect_map("addresses and values");
    if (map.keys.empty()) map.refuse("there is nothing to compare");
    Conditions conditions;
    for (std::size_t i = 0; i < map.keys.size(); ++i) {
      if (is_mode(map.keys[i], text)) {
        conditions.mode = parse_choice(map.items[i], "a mode", modes);
        conditions.mode_span = map.keys[i].span;
      } else {
        conditions.values.push_back(parse_condition(map.keys[i], map.items[i], text));
      }
    }
    return conditions;
  }

  // False if the step may go on waiting.
  bool check(StepContext& context, bool last_chance, const std::string& when) const {
    if (mode && *mode != context.plc().mode()) {
      if (!last_chance) return false;
      throw Failure{fmt::format("the PLC {} in {}{}", when.empty() ? "is not" : "was not",
                                mode_name(*mode), when),
                    expected_and_actual(mode_name(*mode), mode_name(context.plc().mode())), "",
                    mode_span};
    }
    for (const AnyCondition& value : values) {
      if (std::visit([&](const auto& one) { return holds(one, context); }, value)) continue;
      if (!last_chance) return false;
      throw std::visit([&](const auto& one) { return mismatch(one, context, when); }, value);
    }
    if (mode && !context.plc().stop_cause().empty()) context.unit().is_stop_expected = true;
    for (const AnyCondition& value : values) {
      const auto* in_plc = std::get_if<Condition>(&value);
      if (in_plc == nullptr) continue;
      claim_if_inspected(context, in_plc->address);
      excuse_if_error_is_expected(context, *in_plc);
    }
    return true;
  }
};

Action parse_write(const StepText& text) {
  const Node& map = text.argument;
  map.expect_map("addresses and values");
  if (map.keys.empty()) map.refuse("there is nothing to write");
  std::vector<AnyAssignment> assignments;
  for (std::size_t i = 0; i < map.keys.size(); ++i)
    add_assignments(assignments, map.keys[i], map.items[i], text);
  return [assignments = std::move(assignments)](StepContext& context) {
    for (const AnyAssignment& assignment : assignments) {
      if (const auto* of_device = std::get_if<DeviceAssignment>(&assignment)) {
        context.bench.devices()[of_device->value.device]->write(of_device->value.value,
                                                                of_device->number, context.now());
        continue;
      }
      std::get<Assignment>(assignment).write(context.plc(), context.unit().last_taken);
      context.plc().memory_changed(context.now());
    }
    return true;
  };
}

Action parse_check(const StepText& text) {
  return [conditions = Conditions::parse(text)](StepContext& context) {
    return conditions.check(context, true, "");
  };
}

Action parse_until(const StepText& text) {
  return [conditions = Conditions::parse(text)](StepContext& context) {
    return conditions.check(context, context.expired(),
                            context.expired() ? " " + context.within() : "");
  };
}

Reading read_place(StepContext& context, const std::string& name, const Place& place) {
  if (const plc::Address* address = place.address()) {
    locate(context.plc(), *address, address->size());  // It says why an address is missing.
    claim_if_inspected(context, *address);
  }
  const std::int64_t number = *place.read(context.bench);
  return {name, number, place.show(context.bench, number)};
}

Action parse_read(const StepText& text) {
  // Without a place, it is the mode.
  std::vector<std::pair<std::string, std::optional<Place>>> wanted;
  for (const Node& item : text.argument.as_items()) {
    wanted.emplace_back(item.text, std::nullopt);
    if (!is_mode(item, text)) wanted.back().second = Place::parse(item, text.scope.setup, text.plc);
  }
  if (wanted.empty()) text.argument.refuse("there is nothing to read");
  return [wanted = std::move(wanted)](StepContext& context) {
    for (const auto& [name, place] : wanted) {
      if (place) {
        context.readings.push_back(read_place(context, name, *place));
      } else {
        const std::string mode(mode_name(context.plc().mode()));
        context.readings.push_back({name, mode, mode});
      }
    }
    return true;
  };
}

}  // namespace

StepKinds memory_steps() {
  constexpr unsigned anywhere = acts_on_plc | acts_on_values;
  const Shape values = Condition::shape();
  return {
      {"write", parse_write, anywhere, Assignment::shape(),
       "Writes PLC memory or a device's values, in order."},
      {"check", parse_check, tests | anywhere, values, "Compares memory, values or the mode, now."},
      {"until", parse_until, waits | tests | anywhere, values,
       "Waits for memory, values or the mode to be as given."},
      {"read", parse_read, anywhere, shape::one_or_list(shape::text()), "Shows values."},
  };
}

}  // namespace si2emu::steps
