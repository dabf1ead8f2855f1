#include "emulator/steps/kinds.hpp"

namespace si2emu::steps {
namespace {

using unit::Rk512Order;

Action parse_job(const StepText& text) {
  const unit::PlcSetup& plc = text.scope.setup.plcs[text.plc];
  if (!plc.rk512) text.argument.refuse("this step needs RK512", "add 'rk512: true' to plc");
  return [order = Rk512Order::parse(text.whole, plc.vocabulary(), {.exists = true})](
             StepContext& context) {
    using Outcome = std::shared_ptr<const unit::Rk512Program::Outcome>;
    if (context.first) {
      if (context.plc().mode() == plc::Mode::stop)
        throw Failure{"the PLC is in STOP, so it begins no job"};
      context.progress = context.unit().stand_in()->submit(order, false, context.unit().last_taken);
    }
    const auto& outcome = *std::any_cast<const Outcome&>(context.progress);
    if (outcome.failure) throw Failure(*outcome.failure);
    if (outcome.is_known || !context.expired()) return outcome.is_known;
    throw Failure{"the RK512 job did not end " + context.within()};
  };
}

}  // namespace

StepKinds rk512_steps() {
  constexpr unsigned traits = waits | tests | tests_far_end | acts_on_plc;
  return {{Rk512Order::send_key, parse_job, traits, shape::text(),
           "Writes to the other side's data block with SEND, and waits for the reaction.",
           Rk512Order::options(true)},
          {Rk512Order::fetch_key, parse_job, traits, shape::text(),
           "Reads from the other side with FETCH, and waits for the reaction.",
           Rk512Order::options(false)}};
}

}  // namespace si2emu::steps
