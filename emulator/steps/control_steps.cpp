#include "emulator/notation/values.hpp"
#include "emulator/steps/kinds.hpp"

namespace si2emu::bench {
namespace {

Action parse_wait(const StepText& text) {
  return [length = parse_duration(text.argument)](StepContext& context) {
    context.wake = context.started + length;
    return context.now() >= context.wake;
  };
}

Action parse_switch(const StepText& text) {
  enum Position { run, stop, power_cycle };
  const auto position =
      text.argument.as_choice("a switch position", {"run", "stop", "power-cycle"});
  return [position](StepContext& context) {
    if (position == run) context.plc().start(context.now());
    if (position == stop) context.plc().stop();
    if (position == power_cycle) context.plc().power_cycle(context.now());
    return true;
  };
}

Action parse_cable(const StepText& text) {
  const bool plugged =
      text.argument.as_choice("what to do with the cable", {"unplug", "plug"}) == 1;
  const bool of_one_plc = text.option("plc") != nullptr || text.scope.setup.plcs.size() == 1;
  return [plugged, of_one_plc,
          index = &text.plc - text.scope.setup.plcs.data()](StepContext& context) {
    const std::string news = plugged ? "the cable is plugged in" : "the cable is unplugged";
    L1Network* network = context.bench.network();
    if (network != nullptr && of_one_plc) {
      network->bus().tap(index).set_plugged(plugged);
      network->bus().tap(index).note(news, drivers::Level::warning);
      return true;
    }
    line::Cable& cable =
        (network != nullptr ? network->line() : context.bench.far_end().line()).cable();
    cable.unplugged_until = plugged ? at_once : never;
    cable.note(news, drivers::Level::warning);
    return true;
  };
}

Action parse_controller(const StepText& text) {
  text.argument.as_choice("what to do with the controller", {"power-cycle"});
  if (text.scope.setup.partner.device != PartnerSetup::Device::l1_controller) {
    text.argument.refuse("there is no L1 controller",
                         "add 'partner: {device: l1-controller}' to the scenario");
  }
  return [](StepContext& context) {
    context.bench.network()->controller().power_cycle(context.now());
    return true;
  };
}

constexpr StepKind kinds[] = {
    {"wait", parse_wait, takes_its_time, "", "Lets time pass."},
    {"switch", parse_switch, acts_on_plc, "", "The mode switch: run, stop or power-cycle."},
    {"cable", parse_cable, 0, "plc", "Does this to the PLC's cable: unplug or plug."},
    {"controller", parse_controller, 0, "", "Does this to the L1 controller: power-cycle."},
    {"repeat", nullptr, 0, "steps", "Runs its steps that many times."},
};

}  // namespace

std::span<const StepKind> control_steps() { return kinds; }

}  // namespace si2emu::bench
