#include <fmt/core.h>

#include "emulator/notation/values.hpp"
#include "emulator/steps/kinds.hpp"
#include "emulator/steps/messages.hpp"
#include "emulator/unit/description.hpp"

namespace si2emu::steps {
namespace {

using plc::Slot;

constexpr int cycles_to_answer = 3;

Byte coordination_byte(const plc::Si2& si2, Slot slot) {
  if (const ByteView byte = si2.bytes(slot); !byte.empty()) return byte.front();
  const std::string_view name = slot == Slot::kbs ? "KBS" : "KBE";
  if (const std::optional<db1::Location> place = si2.location(slot)) {
    throw Failure{
        .message = fmt::format("{} is set to {}, which does not exist", name, place->name()),
        .hint = "add its data block to plc.blocks"};
  }
  throw Failure{
      .message = fmt::format("the PLC has no {}; its driver is '{}'", name, si2.profile().name),
      .hint = fmt::format("DB1 sets {} when the PLC goes to RUN", name)};
}

bool kbs_is_clear(const StepContext& context, std::string_view job) {
  if ((coordination_byte(context.plc().si2(), Slot::kbs) & drivers::go_bit) == 0) return true;
  if (!context.expired()) return false;
  throw Failure{fmt::format("{} did not end {}: KBS bit 7 is still set", job, context.within())};
}

// Gives the code of the last job, once there is one and no other is running or due.
std::optional<drivers::Code> await_result(StepContext& context) {
  if (!kbs_is_clear(context, "the send job")) return std::nullopt;
  unit::JobLog& jobs = context.unit().mailboxes().jobs();
  const bool owes_answer =
      context.unit().stand_in() != nullptr && context.unit().stand_in()->owes_answer();
  // Nobody can tell whether a program will answer, so it gets the time to begin.
  const unit::PlcSetup& setup = context.unit().setup();
  const bool may_answer =
      jobs.may_owe_answer() && !setup.program->blocks.empty() && !context.expired();
  context.wake = may_answer ? context.started + cycles_to_answer * setup.cycle : never;
  if (may_answer && context.now() < context.wake) return std::nullopt;
  context.wake = never;
  if (!owes_answer && jobs.unfinished() == 0) {
    if (const std::optional<drivers::Code> code = jobs.cover()) return code;
  }
  if (!context.expired()) return std::nullopt;
  if (owes_answer) throw Failure{"the rule's reply was not sent " + context.within()};
  if (jobs.unfinished() > 0) {
    throw Failure{"the send job has no result, because KBS bit 7 was cleared before it ended"};
  }
  if (jobs.last_was_lost()) {
    throw Failure{"the send job has no result, because the driver was restarted before it ended"};
  }
  throw Failure{.message = "the PLC began no send job " + context.within(),
                .hint = "each plc.sent needs a job that no earlier plc.sent has covered"};
}

Action parse_plc_send(const StepText& text) {
  Outgoing parsed = Outgoing::parse(text);
  if (parsed.data->names_record())
    text.scope.setup.plcs[text.plc].require_room(Slot::send_mailbox, parsed.data->least_size(),
                                                 text.argument.span);
  return [outgoing = std::move(parsed), span = text.argument.span](StepContext& context) {
    if (!kbs_is_clear(context, "the previous send job")) return false;
    const plc::Si2& si2 = context.plc().si2();
    const drivers::Message message = outgoing.fill(context, context.unit().last_taken);
    if (!outgoing.data->is_constant()) context.sent = outgoing.data;
    check_addressing(message, si2.profile());
    context.bench.line().far_end().outgoing().transcript().clear();
    if (!context.unit().mailboxes().send(message, context.now(), span) &&
        !context.unit().unchecked_overflow) {
      context.unit().unchecked_overflow =
          Failure{.message = fmt::format("{} did not fit the send mailbox, which has {}",
                                         count_of(message.data.size(), "byte"),
                                         si2.bytes(Slot::send_mailbox).size()),
                  .hint = "if that is intended, check the job's code with plc.sent",
                  .span = span};
    }
    return true;
  };
}

Action parse_plc_sent(const StepText& text) {
  return [expected = parse_code_or_any(text.argument)](StepContext& context) {
    const std::optional<drivers::Code> result = await_result(context);
    if (!result) return false;
    const drivers::CodeTable& codes = context.plc().si2().profile().kbs;
    if (const drivers::Code code = *result; expected && code != *expected) {
      throw Failure{code == drivers::ok ? "the send job did not fail"
                                        : "the send job ended with " + codes.describe(code),
                    expected_and_actual(codes.describe(*expected), codes.describe(code))};
    }
    excuse_jobs(Sign::error_code, context.unit().mailboxes().jobs());
    if (expected != drivers::ok) context.unit().unchecked_overflow.reset();
    return true;
  };
}

Action parse_plc_receive(const StepText& text) {
  Expectation parsed = Expectation::parse(text);
  if (!parsed.data.named_records().empty())
    text.scope.setup.plcs[text.plc].require_room(Slot::receive_mailbox, parsed.data.least_size(),
                                                 text.argument.span);
  return [expected = std::move(parsed)](StepContext& context) {
    unit::Mailboxes& mailboxes = context.unit().mailboxes();
    const plc::Si2& si2 = context.plc().si2();
    const drivers::CodeTable& codes = si2.profile().kbe;
    if (expected.wants_silence())
      excuse_jobs_towards(Sign::nothing_arrives, mailboxes.jobs(), context.bench);
    if (!mailboxes.deliveries().empty()) {
      context.received = mailboxes.take_oldest();
      expected.check(*context.received, codes, "the PLC", context.unit().last_taken);
      for (unit::JobLog* jobs : context.bench.job_logs()) {
        if (jobs != &mailboxes.jobs()) jobs->note_arrival();
      }
      if (context.received->code != drivers::ok)
        excuse_jobs_towards(Sign::error_taken, mailboxes.jobs(), context.bench);
      return true;
    }
    if (context.first) {
      coordination_byte(si2, Slot::kbe);
      if (!mailboxes.program_receives()) mailboxes.allow_receiving(context.now());
      return false;
    }
    if (!context.expired()) return false;
    if (!si2.input_buffer().empty()) {
      throw Failure{
          "the PLC received something, but it has not left the input buffer " + context.within(),
          expected_and_actual(expected.describe(codes),
                              unit::describe(si2.input_buffer().entries().front(), codes,
                                             expected.data.records()))};
    }
    if (expected.wants_silence()) return true;
    throw Failure{"the PLC received nothing " + context.within(),
                  expected_and_actual(expected.describe(codes), "nothing")};
  };
}

}  // namespace

StepKinds mailbox_steps() {
  return {
      {"plc.send",
       parse_plc_send,
       waits | acts_on_plc | sends_to_app,
       Template::shape(),
       "Puts the bytes in the send mailbox and raises KBS bit 7.",
       {to_option(), express_option()}},
      {"plc.sent", parse_plc_sent, waits | tests | tests_far_end | acts_on_plc,
       shape::code_or_any(),
       "Waits for a send job that is not yet checked, and compares its code."},
      {"plc.receive",
       parse_plc_receive,
       waits | tests | tests_far_end | acts_on_plc,
       Expectation::shape(),
       "Takes the next delivery to the receive mailbox, and compares it.",
       {{"code", shape::code_or_any(), "The code in KBE, if it is not ok."},
        from_option(),
        express_option()}},
  };
}

}  // namespace si2emu::steps
