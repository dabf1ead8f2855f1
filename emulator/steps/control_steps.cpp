#include "emulator/notation/values.hpp"
#include "emulator/steps/kinds.hpp"

namespace si2emu::steps {
namespace {

enum class Switch { run, stop, power_cycle };
constexpr Choice<Switch> switch_positions[] = {
    {"run", Switch::run}, {"stop", Switch::stop}, {"power-cycle", Switch::power_cycle}};
constexpr Choice<bool> cable_states[] = {{"unplug", false}, {"plug", true}};
constexpr Choice<bool> battery_states[] = {{"good", true}, {"bad", false}};
constexpr Range pulse_counts{1, 0xFFFF'FFFF};

Action parse_wait(const StepText& text) {
  return [length = parse_duration(text.argument)](StepContext& context) {
    context.wake = context.started + length;
    return context.now() >= context.wake;
  };
}

Action parse_switch(const StepText& text) {
  return [position = parse_choice(text.argument, "a switch position", switch_positions)](
             StepContext& context) {
    if (position == Switch::run) context.plc().start(context.now());
    if (position == Switch::stop) context.plc().stop(context.now());
    if (position == Switch::power_cycle) context.plc().power_cycle(context.now());
    return true;
  };
}

Action parse_cable(const StepText& text) {
  const bench::Setup& setup = text.scope.setup;
  const bool plugged = parse_choice(text.argument, "what to do with the cable", cable_states);
  const bool of_one_plc = text.option("plc") != nullptr || setup.plcs.size() == 1;
  const std::size_t line = setup.plcs.empty() ? bench::main_line : setup.seat_of(text.plc).line;
  return [plugged, of_one_plc, line](StepContext& context) {
    const std::string news = plugged ? "the cable is plugged in" : "the cable is unplugged";
    if (line::Bus::Tap* tap = of_one_plc ? context.bench.tap_of(context.plc_index) : nullptr) {
      tap->set_plugged(plugged);
      tap->note(news, drivers::Level::warning);
      return true;
    }
    line::Cable& cable = context.bench.line(line).cable();
    cable.unplugged_until = plugged ? at_once : never;
    cable.note(news, drivers::Level::warning);
    return true;
  };
}

Action parse_battery(const StepText& text) {
  return [is_good = parse_choice(text.argument, "a state of the battery", battery_states)](
             StepContext& context) {
    context.plc().set_battery(is_good);
    return true;
  };
}

const Keys& pulse_keys() {
  static const Keys keys{{"a", shape::number(pulse_counts), "For the onboard counter A."},
                         {"b", shape::number(pulse_counts), "For the onboard counter B."}};
  return keys;
}

Action parse_pulses(const StepText& text) {
  using Counter = plc::Onboard::Counter;
  expect_keys(text.argument, "pulses", pulse_keys());
  std::vector<std::pair<Counter, std::uint64_t>> pulses;
  // At the same instant, B comes first.
  if (const Node* b = text.argument.find("b"))
    pulses.emplace_back(Counter::b, parse_number(*b, pulse_counts));
  if (const Node* a = text.argument.find("a"))
    pulses.emplace_back(Counter::a, parse_number(*a, pulse_counts));
  if (pulses.empty()) text.argument.refuse("there are no pulses", "write for example {a: 100}");
  return [pulses](StepContext& context) {
    for (const auto& [counter, count] : pulses) {
      if (context.plc().onboard().count(counter, count)) continue;
      throw Failure{.message = "DB1 has not set this counter up",
                    .hint = "write for example OBC: CAP 500 CBP 500 ; in DB1"};
    }
    return true;
  };
}

}  // namespace

StepKinds control_steps() {
  return {
      {"wait", parse_wait, takes_its_time, shape::duration(), "Lets time pass."},
      {"switch", parse_switch, acts_on_plc, shape::choice(switch_positions),
       "The mode switch: run, stop or power-cycle."},
      {"cable", parse_cable, may_name_plc | acts_on_cable, shape::choice(cable_states),
       "Does this to the cable: unplug or plug."},
      {"battery", parse_battery, acts_on_plc, shape::choice(battery_states),
       "Makes the PLC's battery good or bad."},
      {"pulses", parse_pulses, acts_on_plc, shape::mapping(pulse_keys()),
       "Gives the onboard counters so many pulses."},
  };
}

}  // namespace si2emu::steps
