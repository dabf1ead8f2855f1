#include "emulator/devices/partner/kind.hpp"

#include <algorithm>

#include "emulator/devices/partner/partner.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/steps/messages.hpp"

namespace si2emu::devices::partner {
namespace {

using steps::Action;
using steps::Expectation;
using steps::StepContext;
using steps::StepText;

constexpr Choice<bool> priorities[] = {{"low", false}, {"high", true}};

class PartnerSetup final : public bench::DeviceSetup {
 public:
  explicit PartnerSetup(const Node& settings) : DeviceSetup("pc") {
    if (const Node* priority = settings.find("priority"))
      options_.high_priority = parse_choice(*priority, "a priority", priorities);
  }

  std::unique_ptr<bench::Device> build(bench::Bench& bench) const override {
    return std::make_unique<Partner>(bench, options_);
  }

 private:
  drivers::PartnerOptions options_;
};

DeviceSetupPtr read(const Node& settings, Role /*role*/) {
  return std::make_shared<PartnerSetup>(settings);
}

Action parse_send(const StepText& text) {
  return
      [outgoing = steps::Outgoing::parse(text), span = text.argument.span](StepContext& context) {
        Partner& partner = Partner::of(context.bench);
        if (!partner.has_room_for_job()) return false;
        const drivers::Message message = outgoing.fill(context, partner.last_taken);
        steps::check_addressing(message, partner.profile());
        partner.send(message, span);
        return true;
      };
}

Action parse_sent(const StepText& text) {
  return [expected = parse_code(text.argument)](StepContext& context) {
    Partner& partner = Partner::of(context.bench);
    if (partner.jobs()->unfinished() > 0) return false;
    const std::optional<drivers::Code> code = partner.jobs()->cover();
    if (!code && !context.expired()) return false;
    if (!code && partner.jobs()->last_was_lost()) {
      throw Failure{"the partner's job has no result, because the PLC changed its settings"};
    }
    if (!code) {
      throw Failure{.message = "the partner had no job " + context.within(),
                    .hint = "each pc.sent needs a pc.send that no earlier pc.sent has covered"};
    }
    excuse_jobs(steps::Sign::error_code, *partner.jobs());
    if (code == expected) return true;
    const drivers::CodeTable& codes = partner.profile().kbs;
    throw Failure{"the partner's last job ended with another code",
                  expected_and_actual(codes.describe(expected), codes.describe(*code))};
  };
}

// Without frames, a telegram is as many characters as expected, or all once the line is quiet.
std::optional<plc::Delivery> take_telegram(StepContext& context, const Expectation& expected) {
  Partner& partner = Partner::of(context.bench);
  std::deque<plc::Delivery>& inbox = partner.inbox();
  if (inbox.empty()) return std::nullopt;
  Bytes& data = inbox.front().message.data;
  if (partner.profile().unframed) {
    const Pattern& pattern = expected.data;
    const bool may_grow = !context.expired() && context.bench.line().far_end().incoming().busy();
    if (may_grow && (pattern.is_open() || pattern.empty())) return std::nullopt;
    const std::optional<std::size_t> size = pattern.match(data, Pattern::Extent::front);
    // A `...` must not reach over a pause, into the next telegram.
    const bool may_become_right =
        !pattern.is_open() && !context.expired() && pattern.may_begin_with(data);
    if (!size && (may_grow || may_become_right)) return std::nullopt;
    if (size > 0U && size < data.size()) {
      plc::Delivery front{{to_bytes(ByteView(data).first(*size))}};
      data.erase(data.begin(), data.begin() + static_cast<std::ptrdiff_t>(*size));
      return front;
    }
  }
  plc::Delivery oldest = std::move(inbox.front());
  inbox.pop_front();
  return oldest;
}

Action parse_receive(const StepText& text) {
  return [expected = Expectation::parse(text)](StepContext& context) {
    const drivers::CodeTable& codes = Partner::of(context.bench).profile().kbe;
    if (expected.wants_silence())
      excuse_jobs(steps::Sign::nothing_arrives, context.unit().mailboxes().jobs());
    context.received = take_telegram(context, expected);
    if (context.received) {
      expected.check(*context.received, codes, "the partner",
                     Partner::of(context.bench).last_taken);
      context.unit().mailboxes().jobs().note_arrival();
      return true;
    }
    if (!context.expired()) return false;
    if (expected.wants_silence()) return true;
    throw Failure{"the partner received nothing " + context.within(),
                  expected_and_actual(expected.describe(codes), "nothing")};
  };
}

}  // namespace

DeviceKind kind() {
  constexpr unsigned traits = steps::waits | steps::speaks_for_pc | steps::needs_partner;
  return {
      .name = "pc",
      .description = "the partner",
      .keys = {{"priority", shape::choice(priorities), "By default the opposite of the PLC's."}},
      .read = read,
      .steps = {{"pc.send",
                 parse_send,
                 traits,
                 Template::shape(),
                 "The built-in partner sends a telegram.",
                 {steps::to_option()}},
                {"pc.sent", parse_sent, traits | steps::tests, shape::code(),
                 "Waits for the partner's jobs, and compares the code of the last."},
                {"pc.receive",
                 parse_receive,
                 traits | steps::tests,
                 Expectation::shape(),
                 "The built-in partner must get this telegram.",
                 {steps::from_option()}}},
      .stands_in_for_app = true};
}

}  // namespace si2emu::devices::partner
