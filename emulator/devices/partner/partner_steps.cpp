#include <algorithm>

#include <fmt/core.h>

#include "emulator/notation/values.hpp"
#include "emulator/steps/kinds.hpp"
#include "emulator/steps/messages.hpp"

namespace si2emu::bench {
namespace {

Action parse_send(const StepText& text) {
  return [message = parse_message(text), span = text.argument.span](Turn& turn) {
    Partner& partner = turn.bench.partner();
    check_addressing(message, partner.profile());
    if (!partner.has_room_for_job()) return false;
    partner.send(message, span);
    return true;
  };
}

Action parse_sent(const StepText& text) {
  return [expected = parse_code(text.argument)](Turn& turn) {
    Partner& partner = turn.bench.partner();
    if (partner.jobs().unfinished() > 0) return false;
    const std::optional<drivers::Code> code = partner.jobs().cover();
    if (!code && !turn.expired()) return false;
    if (!code && partner.jobs().last_was_lost()) {
      throw Failure{"the partner's job has no result, because the PLC changed its settings"};
    }
    if (!code) {
      throw Failure{.message = "the partner had no job " + turn.within(),
                    .hint = "each pc.sent needs a pc.send that no earlier pc.sent has covered"};
    }
    if (code == expected) return true;
    const drivers::CodeTable& codes = partner.profile().kbs;
    throw Failure{"the partner's last job ended with another code",
                  expected_and_actual(codes.describe(expected), codes.describe(*code))};
  };
}

// Without frames, a telegram is as many characters as expected, or all once the line is quiet.
std::optional<plc::Delivery> take_telegram(Turn& turn, const Expectation& expected) {
  Partner& partner = turn.bench.partner();
  std::deque<plc::Delivery>& inbox = partner.inbox();
  if (inbox.empty()) return std::nullopt;
  Bytes& data = inbox.front().message.data;
  if (partner.profile().unframed && expected.data && !expected.data->empty()) {
    const std::size_t wanted = expected.data->size();
    if (data.size() > wanted) {
      plc::Delivery front{{to_bytes(ByteView(data).first(wanted))}};
      data.erase(data.begin(), data.begin() + static_cast<std::ptrdiff_t>(wanted));
      return front;
    }
    const bool may_become_right = std::equal(data.begin(), data.end(), expected.data->begin());
    if (data.size() < wanted && may_become_right && !turn.expired()) return std::nullopt;
  }
  const bool complete = expected.data && data.size() == expected.data->size();
  if (partner.profile().unframed && !complete && !turn.expired() &&
      turn.bench.far_end().line().far_end().incoming().busy()) {
    return std::nullopt;
  }
  plc::Delivery oldest = std::move(inbox.front());
  inbox.pop_front();
  return oldest;
}

Action parse_receive(const StepText& text) {
  return [expected = Expectation::parse(text)](Turn& turn) {
    const drivers::CodeTable& codes = turn.bench.partner().profile().kbe;
    if (expected.wants_silence()) turn.unit.mailboxes().jobs().excuse_all();
    turn.received = take_telegram(turn, expected);
    if (turn.received) {
      expected.check(*turn.received, codes, "the partner");
      return true;
    }
    if (!turn.expired()) return false;
    if (expected.wants_silence()) return true;
    throw Failure{"the partner received nothing " + turn.within(),
                  expected_and_actual(expected.describe(codes), "nothing")};
  };
}

constexpr unsigned by_partner = waits | speaks_for_pc | needs_partner;

constexpr StepKind kinds[] = {
    {"pc.send", parse_send, by_partner, "to", "The built-in partner sends a telegram."},
    {"pc.sent", parse_sent, by_partner | tests, "",
     "Waits for the partner's jobs, and compares the code of the last."},
    {"pc.receive", parse_receive, by_partner | tests, "from",
     "The built-in partner must get this telegram."},
};

}  // namespace

std::span<const StepKind> partner_steps() { return kinds; }

}  // namespace si2emu::bench
