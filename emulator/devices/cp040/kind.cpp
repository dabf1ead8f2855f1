#include "emulator/devices/cp040/kind.hpp"

#include "emulator/devices/cp040/device.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/steps/messages.hpp"

namespace si2emu::devices::cp040 {
namespace {

using steps::Action;
using steps::StepContext;
using steps::StepText;

constexpr Range words{0, 0xFFFF};

DeviceSetupPtr read(const Node& node, Role role) {
  return std::make_shared<CpSetup>(read_configuration(node), role);
}

void require_handshake(const StepText& text) {
  require_device(text, "cp", "cp040");
  for (const auto& device : text.scope.setup.devices) {
    const auto* cp = dynamic_cast<const CpSetup*>(device.get());
    if (cp != nullptr && cp->parameters && cp->parameters->protocol == Protocol::modbus_slave_short)
      text.argument.refuse("a short slave has no handshake",
                           "write cp.out0 and so on, and check cp.in0 and so on");
  }
}

CpDevice& cp_of(const StepContext& context) { return *context.bench.find<CpDevice>(); }

Action parse_send(const StepText& text) {
  require_handshake(text);
  return [data = Template::parse(text.argument, text.vocabulary(), {.exists = true}),
          span = text.argument.span](StepContext& context) {
    CpDevice& cp = cp_of(context);
    if (cp.host().is_sending()) return false;
    cp.host().send(context.fill(data, cp.last_taken), span);
    cp.wake();
    return true;
  };
}

Action parse_sent(const StepText& text) {
  require_handshake(text);
  return [expected = parse_code_or_any(text.argument)](StepContext& context) {
    unit::JobLog& jobs = cp_of(context).host().jobs;
    if (jobs.unfinished() > 0) return false;
    const std::optional<drivers::Code> code = jobs.cover();
    if (!code && !context.expired()) return false;
    if (!code) {
      throw Failure{.message = "the CP had no job " + context.within(),
                    .hint = "each cp.sent needs a cp.send that no earlier cp.sent has covered"};
    }
    excuse_jobs(steps::Sign::error_code, jobs);
    if (code == expected.value_or(*code)) return true;
    throw Failure{
        "the CP's job ended with another code",
        expected_and_actual(job_codes().describe(*expected), job_codes().describe(*code))};
  };
}

struct Expected {
  steps::Expectation telegram;
  Received status;  // Without data.

  bool wants_silence() const { return telegram.data.empty() && status.retval == 0; }
  std::string describe() const {
    return wants_silence()           ? "nothing"
           : telegram.takes_anything ? "any telegram"
                                     : status.describe(telegram.data.describe());
  }

  void check(const Received& actual) const {
    const Pattern& data = telegram.data;
    const bool is_offset_right = !status.offset || status.offset == actual.offset;
    if (wants_silence() || actual.retval != status.retval || !is_offset_right)
      throw Failure{
          "the CP received something else",
          expected_and_actual(describe(), actual.describe(data.records().show(actual.data)))};
    if (!data.matches(actual.data)) throw data.mismatch("the CP received other data", actual.data);
  }
};

Action parse_receive(const StepText& text) {
  require_handshake(text);
  Expected expected{steps::Expectation::parse(text)};
  if (const Node* retval = text.option("retval"))
    expected.status.retval = static_cast<Word>(parse_number(*retval, words));
  if (const Node* offset = text.option("offset"))
    expected.status.offset = parse_number(*offset, words);
  return [expected](StepContext& context) {
    CpDevice& cp = cp_of(context);
    std::deque<Received>& inbox = cp.host().inbox;
    if (expected.wants_silence() || expected.status.retval != 0)
      excuse_jobs_towards(steps::Sign::nothing_arrives, cp.host().jobs, context.bench);
    if (!inbox.empty()) {
      const Received actual = std::move(inbox.front());
      inbox.pop_front();
      expected.check(actual);
      if (!expected.telegram.data.has_fixed_bytes() && cp.is_modbus_master() &&
          chars_of(actual.data).starts_with("ERROR0"))
        throw Failure{"the CP got no good answer",
                      expected_and_actual("any answer", show_bytes(actual.data))};
      if (actual.retval == 0) expected.telegram.data.keep(actual.data, cp.last_taken);
      context.received = plc::Delivery{{actual.data}, low_byte(actual.retval)};
      for (unit::JobLog* jobs : context.bench.job_logs()) jobs->note_arrival();
      return true;
    }
    if (context.first) {
      cp.host().want_telegram(true);
      cp.wake();
      return false;
    }
    if (!context.expired()) return false;
    cp.host().want_telegram(false);
    if (expected.wants_silence()) return true;
    throw Failure{"the CP received nothing " + context.within(),
                  expected_and_actual(expected.describe(), "nothing")};
  };
}

Action parse_cp(const StepText& text) {
  text.argument.as_choice("what to do with the CP", {"power-cycle"});
  require_device(text, "cp", "cp040");
  return [](StepContext& context) {
    context.bench.note("CP: power off and on");
    cp_of(context).power_cycle(context.now());
    return true;
  };
}

}  // namespace

DeviceKind kind() {
  constexpr unsigned test = steps::waits | steps::tests | steps::tests_far_end;
  return {.name = "cp040",
          .description = "the CP 040",
          .keys = configuration_keys(),
          .read = read,
          .steps = {{"cp.send", parse_send, steps::waits | steps::sends_to_app, Template::shape(),
                     "The CP's host hands it a telegram."},
                    {"cp.sent", parse_sent, test, shape::code_or_any(),
                     "Waits for the CP's job, and compares its code."},
                    {"cp.receive",
                     parse_receive,
                     test,
                     steps::Expectation::shape(),
                     "The CP's host takes the next telegram, and compares it.",
                     {{"retval", shape::number(words), "RetVal, if it is not 0."},
                      {"offset", shape::number(words), "Where a Modbus master has written."}}},
                    {"cp", parse_cp, 0, shape::words({"power-cycle"}),
                     "Does this to the CP 040: power-cycle."}},
          .works_alone = true};
}

}  // namespace si2emu::devices::cp040
