#include "emulator/notation/values.hpp"
#include "emulator/steps/kinds.hpp"

namespace si2emu::steps {
namespace {

enum class Switch { run, stop, power_cycle };
constexpr Choice<Switch> switch_positions[] = {
    {"run", Switch::run}, {"stop", Switch::stop}, {"power-cycle", Switch::power_cycle}};
constexpr Choice<bool> cable_states[] = {{"unplug", false}, {"plug", true}};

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
    if (position == Switch::stop) context.plc().stop();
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

}  // namespace

StepKinds control_steps() {
  return {
      {"wait", parse_wait, takes_its_time, shape::duration(), "Lets time pass."},
      {"switch", parse_switch, acts_on_plc, shape::choice(switch_positions),
       "The mode switch: run, stop or power-cycle."},
      {"cable", parse_cable, may_name_plc | acts_on_cable, shape::choice(cable_states),
       "Does this to the cable: unplug or plug."},
  };
}

}  // namespace si2emu::steps
