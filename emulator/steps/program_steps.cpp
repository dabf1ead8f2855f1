#include "emulator/notation/values.hpp"
#include "emulator/steps/kinds.hpp"
#include "emulator/unit/program_view.hpp"

namespace si2emu::steps {
namespace {

constexpr Range cycle_counts{1, 1'000'000};
constexpr Choice<bool> free_running[] = {{"free", true}};

Action parse_block_status(const StepText& text) {
  return [id = unit::parse_code_block(text.argument, text.scope.setup.plcs[text.plc])](
             StepContext& context) {
    constexpr Duration patience = 1s;
    if (!context.plc().blocks().exists(id)) throw Failure{id.name() + " is not in the PLC"};
    step5::Cpu& cpu = context.unit().cpu();
    const Time ended = cpu.tracer().look_at(id).ended;
    const bool may_yet_run = context.plc().mode() == plc::Mode::run && !cpu.is_held();
    context.wake = context.started + patience;
    if (may_yet_run && (ended == never || ended < context.started) && context.now() < context.wake)
      return false;
    const std::string listing = describe_status(context.unit(), id, context.now());
    context.readings.push_back({id.name(), listing, listing});
    return true;
  };
}

Action parse_scan(const StepText& text) {
  if (text.argument.is("free")) {
    return [](StepContext& context) {
      context.unit().cpu().release(context.now());
      return true;
    };
  }
  return [cycles = parse_number(text.argument, cycle_counts)](StepContext& context) {
    step5::Cpu& cpu = context.unit().cpu();
    if (context.plc().mode() == plc::Mode::stop)
      throw Failure{"the PLC is in STOP, so it runs no cycle"};
    if (!cpu.has_cycles()) throw Failure{"the PLC has no OB1, so it runs no cycle"};
    if (context.first) cpu.hold_after(cycles, context.now());
    if (cpu.is_held() || !context.expired()) return cpu.is_held();
    throw Failure{"the cycles did not end " + context.within()};
  };
}

}  // namespace

StepKinds program_steps() {
  return {{"status", parse_block_status, acts_on_plc, shape::text(),
           "Shows a block of STEP 5, with the values of its next pass."},
          {"scan", parse_scan, waits | acts_on_plc,
           shape::either({shape::number(cycle_counts), shape::choice(free_running)}),
           "Runs so many cycles and then holds the program, until 'scan: free'."}};
}

}  // namespace si2emu::steps
