#include "emulator/unit/stand_in.hpp"

#include <algorithm>
#include <utility>

namespace si2emu::unit {

using plc::Slot;

StandIn::StandIn(const PlcSetup& setup, plc::Plc& plc, Mailboxes& mailboxes, drivers::Link& link)
    : setup_(setup),
      plc_(plc),
      mailboxes_(mailboxes),
      link_(link),
      rk512_(plc.remote_access(), plc.memory().range(plc::map::flags, plc::map::flag_bytes)) {
  plc.si2().add_observer(*this);
  plc.add_program(*this);
}

void StandIn::start(plc::Start /*kind*/, Time now) {
  request_.reset();
  outbox_.clear();
  rk512_.forget_job();
  next_runs_.clear();
  for (const Rule& rule : setup_.rules)
    next_runs_.push_back(rule.every ? now + *rule.every : never);
  wake_ = now;
}

void StandIn::delivered(const plc::Delivery& entry) {
  request_ = entry;
  wake_ = at_once;
}

void StandIn::advance(Time now) {
  wake_ = never;
  if (request_) answer(*std::exchange(request_, {}), now);
  run_periodic_rules(now);
  send_what_is_due(now);
  if (!holds_answer()) mailboxes_.allow_receiving(now);
}

bool StandIn::holds_answer() const {
  return std::ranges::any_of(outbox_, [](const auto& entry) {
    return entry.second.rule == nullptr || !entry.second.rule->every;
  });
}

// A long telegram takes a while from the input buffer to the mailbox.
bool StandIn::owes_answer() const {
  return plc_.mode() == plc::Mode::run &&
         (holds_answer() || (plc_.si2().raised(Slot::kbe) && !plc_.si2().input_buffer().empty()));
}

void StandIn::answer(const plc::Delivery& request, Time now) {
  const auto rule =
      std::ranges::find_if(setup_.rules, [&](const Rule& r) { return r.matches(request); });
  if (rule != setup_.rules.end()) {
    mailboxes_.claim_newest();
    apply(*rule, request.message, now);
  } else if (setup_.rk512) {
    if (request.has_data()) serve_rk512(request.message.data, now);
  } else if (!setup_.echo) {
    link_.note("no rule matches this", drivers::Level::warning);
  } else if (request.has_data()) {
    outbox_.emplace(now, Outgoing{plc_.si2().protocol().echo_of(request.message), nullptr});
  }
}

void StandIn::serve_rk512(ByteView telegram, Time now) {
  const drivers::Profile& driver = plc_.si2().profile();
  if (!driver.name.starts_with("3964"))
    return fail(
        {.message = "RK512 needs the driver 3964(R), which is RKT in DB1", .span = setup_.span});
  drivers::rk512::Server::Reaction reaction = rk512_.react(telegram, driver.line.baud, now);
  const bool is_refused = reaction.error != drivers::rk512::Error::none;
  link_.note("RK512: " + reaction.meaning,
             is_refused ? drivers::Level::warning : drivers::Level::normal);
  plc_.memory_changed(now);
  outbox_.emplace(now, Outgoing{{std::move(reaction.telegram)}, nullptr});
}

void StandIn::run_periodic_rules(Time now) {
  for (std::size_t i = 0; i < next_runs_.size(); ++i) {
    const Rule& rule = setup_.rules[i];
    if (next_runs_[i] <= now) {
      next_runs_[i] += *rule.every;
      // While its last message still waits, a newer one takes its place.
      std::erase_if(outbox_, [&](const auto& entry) { return entry.second.rule == &rule; });
      apply(rule, {}, now);
    }
    wake_ = std::min(wake_, next_runs_[i]);
  }
}

void StandIn::apply(const Rule& rule, const drivers::Message& request, Time now) {
  try {
    for (const Rule::Write& write : rule.writes) {
      Assignment assignment = write.target;
      if (write.source) assignment.bytes = write.source->fill(request.data, plc_);
      assignment.write(plc_);
      plc_.memory_changed(now);
    }
    if (!rule.message) return;
    outbox_.emplace(now + rule.delay, Outgoing{{rule.message->fill(request.data, plc_),
                                                rule.to ? rule.to : request.station},
                                               &rule});
  } catch (Failure& failure) {
    failure.span = rule.span;
    fail(std::move(failure));
  }
}

void StandIn::send_what_is_due(Time now) {
  if (!outbox_.empty() && outbox_.begin()->first <= now && !plc_.si2().raised(Slot::kbs)) {
    const Outgoing outgoing = std::move(outbox_.extract(outbox_.begin()).mapped());
    const Span span = outgoing.rule != nullptr ? outgoing.rule->span : setup_.span;
    const bool is_periodic = outgoing.rule != nullptr && outgoing.rule->every;
    const auto origin = is_periodic ? Mailboxes::Origin::timer : Mailboxes::Origin::reply;
    if (plc_.si2().bytes(Slot::kbs).empty()) {
      fail({.message = "the stand-in program cannot send, because the PLC has no KBS",
            .span = span});
    } else if (!mailboxes_.send(outgoing.message, now, {}, origin)) {
      fail({.message = "the stand-in program's message does not fit the send mailbox",
            .span = span});
    }
  }
  if (const auto later = outbox_.upper_bound(now); later != outbox_.end())
    wake_ = std::min(wake_, later->first);
}

void StandIn::fail(Failure failure) {
  link_.note(failure.message, drivers::Level::error);
  if (!failure_) failure_ = std::move(failure);
}

}  // namespace si2emu::unit
