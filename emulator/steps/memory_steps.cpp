#include <algorithm>

#include <fmt/core.h>

#include "emulator/steps/kinds.hpp"
#include "emulator/unit/description.hpp"

namespace si2emu::bench {
namespace {

using plc::Slot;

// A step that looks at KBE or into the receive mailbox has dealt with what is there, and one that
// looks at a code knows of the job that has failed.
void claim_if_inspected(StepContext& context, const plc::Address& address) {
  const plc::Si2& si2 = context.plc().si2();
  const ByteView seen = address.locate(context.plc().memory(), context.plc().blocks());
  const auto touches = [&](ByteView area) {
    return !seen.empty() && !area.empty() && seen.data() < area.data() + area.size() &&
           area.data() < seen.data() + address.size();
  };
  const ByteView kbe = si2.bytes(Slot::kbe);
  if (touches(kbe.first(kbe.empty() ? 0 : 1)) || touches(si2.bytes(Slot::receive_mailbox))) {
    context.unit.mailboxes().claim_newest();
  }
  if (address.width == plc::Address::Width::bit && address.bit == 7) return;
  const auto sees_error = [&](ByteView byte, const drivers::CodeTable& codes) {
    return !byte.empty() && touches(byte.first(1)) && (byte[0] & codes.error_bits) != 0;
  };
  if (sees_error(si2.bytes(Slot::kbs), si2.profile().kbs))
    context.unit.mailboxes().jobs().excuse_failures();
  Partner* partner = context.bench.far_end().partner();
  if (partner != nullptr && sees_error(kbe, si2.profile().kbe)) partner->jobs().excuse_all();
}

struct Conditions {
  std::optional<plc::Mode> mode;
  Span mode_span;
  std::vector<Assignment> values;

  static Conditions parse(const StepText& text) {
    const Node& map = text.argument;
    map.expect_map("addresses and values");
    if (map.keys.empty()) map.refuse("there is nothing to compare");
    Conditions conditions;
    for (std::size_t i = 0; i < map.keys.size(); ++i) {
      if (map.keys[i].is("mode")) {
        conditions.mode = static_cast<plc::Mode>(map.items[i].as_choice("a mode", {"stop", "run"}));
        conditions.mode_span = map.keys[i].span;
      } else {
        conditions.values.push_back(Assignment::parse(map.keys[i], map.items[i], text.plc.symbols));
      }
    }
    return conditions;
  }

  // False if the step may go on waiting.
  bool check(StepContext& context, bool last_chance, const std::string& when) const {
    plc::Plc& plc = context.plc();
    if (mode && *mode != plc.mode()) {
      if (!last_chance) return false;
      throw Failure{fmt::format("the PLC {} in {}{}", when.empty() ? "is not" : "was not",
                                mode_name(*mode), when),
                    expected_and_actual(mode_name(*mode), mode_name(plc.mode())), "", mode_span};
    }
    for (const Assignment& value : values) {
      if (value.holds(plc)) continue;
      if (!last_chance) return false;
      throw mismatch(plc, value, when);
    }
    for (const Assignment& value : values) claim_if_inspected(context, value.address);
    return true;
  }

  static Failure mismatch(plc::Plc& plc, const Assignment& value, const std::string& when) {
    const plc::Address& address = value.address;
    const ByteView actual = locate(plc, address, value.size());
    return {fmt::format("{} {} the expected value{}", address.name(),
                        when.empty() ? "does not have" : "did not get", when),
            value.bytes ? compare_bytes(*value.bytes, actual)
                        : expected_and_actual(show_value(plc, address, value.number),
                                              show_value(plc, address, address.read(actual))),
            "", value.span};
  }
};

Action parse_write(const StepText& text) {
  std::vector<Assignment> assignments = Assignment::parse_all(text.argument, text.plc.symbols);
  if (assignments.empty()) text.argument.refuse("there is nothing to write");
  return [assignments = std::move(assignments)](StepContext& context) {
    for (const Assignment& assignment : assignments) {
      assignment.write(context.plc());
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

Action parse_read(const StepText& text) {
  // Without an address, it is the mode.
  std::vector<std::pair<std::string, std::optional<plc::Address>>> wanted;
  for (const Node& item : text.argument.as_items()) {
    wanted.emplace_back(item.text, std::nullopt);
    if (!item.is("mode")) wanted.back().second = parse_address(item, text.plc.symbols);
  }
  if (wanted.empty()) text.argument.refuse("there is nothing to read");
  return [wanted = std::move(wanted)](StepContext& context) {
    for (const auto& [name, address] : wanted) {
      if (!address) {
        const std::string mode(mode_name(context.plc().mode()));
        context.readings.push_back({name, mode, mode});
        continue;
      }
      const Word value = address->read(locate(context.plc(), *address, address->size()));
      context.readings.push_back({name, value, show_value(context.plc(), *address, value)});
      claim_if_inspected(context, *address);
    }
    return true;
  };
}

constexpr StepKind kinds[] = {
    {"write", parse_write, acts_on_plc, "", "Writes PLC memory, in order."},
    {"check", parse_check, tests | acts_on_plc, "", "Compares memory, or the mode, now."},
    {"until", parse_until, waits | tests | acts_on_plc, "",
     "Waits for memory, or the mode, to be as given."},
    {"read", parse_read, acts_on_plc, "", "Shows values."},
};

}  // namespace

std::span<const StepKind> memory_steps() { return kinds; }

}  // namespace si2emu::bench
