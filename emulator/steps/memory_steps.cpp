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
void excuse_if_error_is_expected(StepContext& context, const plc::Address& address) {
  if (address.width == plc::Address::Width::bit && address.bit == 7) return;
  plc::Plc& plc = context.plc();
  const auto sees_error = [&](Slot slot, const drivers::CodeTable& codes) {
    const ByteView byte = byte_at(plc.si2(), slot);
    return touches(plc, address, byte) && (byte[0] & codes.error_bits) != 0;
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
  Span span;

  bench::Device& device(const StepContext& context) const {
    return *context.bench.devices()[value.device];
  }
};

using AnyAssignment = std::variant<Assignment, DeviceAssignment>;

void add_byte_assignments(std::vector<AnyAssignment>& assignments, bench::DeviceValue first,
                          const bench::ValueInfo& info, const Node& key, const Node& value) {
  const Bytes bytes = parse_bytes(value);
  if (bytes.empty() || bytes.size() > info.bytes_left)
    value.refuse(fmt::format("1 to {} bytes fit from {} on", info.bytes_left, info.name));
  for (const Byte byte : bytes) {
    assignments.emplace_back(DeviceAssignment{first, byte, key.span});
    ++first.value;
  }
}

void add_assignments(std::vector<AnyAssignment>& assignments, const Node& key, const Node& value,
                     const StepText& text) {
  const bench::Setup& setup = text.scope.setup;
  const Place place = Place::parse(key, setup, text.plc);
  if (place.address() != nullptr)
    return assignments.push_back(Assignment::parse(key, value, setup.plcs[text.plc].symbols));
  const bench::ValueInfo& info = setup.info(*place.device_value());
  if (!value.is_scalar() && info.bytes_left > 0)
    return add_byte_assignments(assignments, *place.device_value(), info, key, value);
  const bool is_flag =
      info.min == 0 && info.max == 1 && !value.text.empty() && is_letter(value.text[0]);
  assignments.emplace_back(DeviceAssignment{
      *place.device_value(),
      is_flag ? (parse_flag(value) ? 1 : 0) : parse_signed(value, info.min, info.max), key.span});
}

bool holds(const Assignment& assignment, const StepContext& context) {
  return assignment.holds(context.plc());
}

bool holds(const DeviceAssignment& assignment, const StepContext& context) {
  return assignment.device(context).read(assignment.value.value) == assignment.number;
}

std::string lacks_value(const std::string& name, const std::string& when) {
  return fmt::format("{} {} the expected value{}", name,
                     when.empty() ? "does not have" : "did not get", when);
}

Failure mismatch(const Assignment& value, const StepContext& context, const std::string& when) {
  plc::Plc& plc = context.plc();
  const plc::Address& address = value.address;
  const ByteView actual = unit::locate(plc, address, value.size());
  return {lacks_value(address.name(), when),
          value.bytes ? compare_bytes(*value.bytes, actual)
                      : expected_and_actual(unit::show_value(plc, address, value.number),
                                            unit::show_value(plc, address, address.read(actual))),
          "", value.span};
}

Failure mismatch(const DeviceAssignment& assignment, const StepContext& context,
                 const std::string& when) {
  return {
      lacks_value(context.bench.setup().info(assignment.value).name, when),
      expected_and_actual(std::to_string(assignment.number),
                          std::to_string(assignment.device(context).read(assignment.value.value))),
      "", assignment.span};
}

bool is_mode(const Node& key, const StepText& text) {
  return key.is("mode") && !text.scope.setup.plcs.empty();
}

struct Conditions {
  std::optional<plc::Mode> mode;
  Span mode_span;
  std::vector<AnyAssignment> values;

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
        add_assignments(conditions.values, map.keys[i], map.items[i], text);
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
    for (const AnyAssignment& value : values) {
      if (std::visit([&](const auto& one) { return holds(one, context); }, value)) continue;
      if (!last_chance) return false;
      throw std::visit([&](const auto& one) { return mismatch(one, context, when); }, value);
    }
    if (mode && !context.plc().stop_cause().empty()) context.unit().is_stop_expected = true;
    for (const AnyAssignment& value : values) {
      const auto* in_plc = std::get_if<Assignment>(&value);
      if (in_plc == nullptr) continue;
      claim_if_inspected(context, in_plc->address);
      excuse_if_error_is_expected(context, in_plc->address);
    }
    return true;
  }
};

Action parse_write(const StepText& text) {
  const Node& map = text.argument;
  map.expect_map("addresses and values");
  if (map.keys.empty()) map.refuse("there is nothing to write");
  std::vector<AnyAssignment> assignments;
  for (std::size_t i = 0; i < map.keys.size(); ++i) {
    add_assignments(assignments, map.keys[i], map.items[i], text);
    const auto* of_device = std::get_if<DeviceAssignment>(&assignments.back());
    if (of_device != nullptr && !text.scope.setup.info(of_device->value).is_writable) {
      map.keys[i].refuse(in_quotes(map.keys[i].text) + " can only be read");
    }
  }
  return [assignments = std::move(assignments)](StepContext& context) {
    for (const AnyAssignment& assignment : assignments) {
      if (const auto* of_device = std::get_if<DeviceAssignment>(&assignment)) {
        of_device->device(context).write(of_device->value.value, of_device->number, context.now());
        continue;
      }
      std::get<Assignment>(assignment).write(context.plc());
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
    unit::locate(context.plc(), *address, address->size());  // It says why an address is missing.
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
  const Shape values = unit::assignments_shape();
  return {
      {"write", parse_write, anywhere, values, "Writes PLC memory or a device's values, in order."},
      {"check", parse_check, tests | anywhere, values, "Compares memory, values or the mode, now."},
      {"until", parse_until, waits | tests | anywhere, values,
       "Waits for memory, values or the mode to be as given."},
      {"read", parse_read, anywhere, shape::one_or_list(shape::text()), "Shows values."},
  };
}

}  // namespace si2emu::steps
