#include "emulator/unit/stand_in/stand_in.hpp"

#include <algorithm>
#include <utility>

namespace si2emu::unit {

using plc::Slot;
using Maker = Origin::Maker;

StandIn::StandIn(const PlcSetup& setup, plc::Plc& plc, Mailboxes& mailboxes, drivers::Link& link)
    : setup_(setup),
      plc_(plc),
      mailboxes_(mailboxes),
      link_(link),
      rk512_(plc, link),
      next_messages_(setup.rules.size()) {
  plc.si2().add_observer(*this);
  plc.add_program(*this);
}

void StandIn::start(plc::Start /*kind*/, Time now) {
  request_.reset();
  outbox_.clear();
  job_result_.reset();
  rk512_.restart();
  next_runs_.clear();
  for (const Rule& rule : setup_.rules)
    next_runs_.push_back(rule.every ? now + *rule.every : never);
  wake_ = now;
}

void StandIn::delivered(const plc::Delivery& entry) {
  request_ = entry;
  wake_ = at_once;
}

void StandIn::job_ended(drivers::Code code) {
  job_result_ = code;
  wake_ = at_once;
}

std::shared_ptr<const Rk512Program::Outcome> StandIn::submit(
    const Rk512Order& order, bool is_periodic, const std::optional<Request>& request) {
  require_3964();
  wake_ = at_once;
  return rk512_.submit(order, is_periodic, request);
}

void StandIn::require_3964() const {
  if (plc_.si2().profile().blocks == drivers::Blocks::none)
    throw Failure{.message = "RK512 needs the driver 3964(R), which is RKT in DB1",
                  .span = setup_.span};
}

void StandIn::advance(Time now) {
  wake_ = never;
  if (job_result_) rk512_.job_ended(*std::exchange(job_result_, {}), now);
  if (request_) answer(*std::exchange(request_, {}), now);
  rk512_.advance(now);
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
  const auto rule = std::ranges::find_if(
      setup_.rules, [&](const Rule& r) { return r.matches(request) && r.is_allowed(plc_); });
  if (rule != setup_.rules.end()) {
    mailboxes_.claim_newest();
    apply(*rule, request.message, now);
  } else if (setup_.rk512) {
    if (request.has_data()) serve_rk512(request.message.data, now);
  } else if (!setup_.echo) {
    link_.note("no rule matches this", drivers::Level::warning);
  } else if (request.has_data()) {
    outbox_.emplace(
        now, Outgoing{plc_.si2().protocol().echo_of(request.message), nullptr, {Maker::reply}});
  }
}

void StandIn::serve_rk512(ByteView telegram, Time now) {
  try {
    require_3964();
  } catch (Failure& failure) {
    return fail(std::move(failure));
  }
  if (std::optional<Rk512Program::Reaction> reaction = rk512_.receive(telegram, now))
    outbox_.emplace(now + reaction->delay,
                    Outgoing{{std::move(reaction->telegram)}, nullptr, {Maker::protocol}});
}

void StandIn::run_periodic_rules(Time now) {
  for (std::size_t i = 0; i < next_runs_.size(); ++i) {
    const Rule& rule = setup_.rules[i];
    if (next_runs_[i] <= now) {
      next_runs_[i] += *rule.every;
      if (rule.is_allowed(plc_)) {
        // While its last message still waits, a newer one takes its place.
        std::erase_if(outbox_, [&](const auto& entry) { return entry.second.rule == &rule; });
        apply(rule, {}, now);
      }
    }
    wake_ = std::min(wake_, next_runs_[i]);
  }
}

void StandIn::apply(const Rule& rule, const drivers::Message& request, Time now) {
  try {
    if (rule.on) rule.on->keep(request.data, taken_);
    for (const Assignment& write : rule.writes) {
      write.write(plc_, taken_);
      plc_.memory_changed(now);
    }
    if (rule.job) begin_job(rule, *rule.job);
    if (rule.messages.empty()) return;
    std::size_t& next = next_messages_[&rule - setup_.rules.data()];
    const std::optional<Template>& message = rule.messages[next];
    next = std::min(next + 1, rule.messages.size() - 1);
    if (!message) return;
    outbox_.emplace(now + rule.delay,
                    Outgoing{{message->fill(taken_, &plc_), rule.to ? rule.to : request.station},
                             &rule,
                             {rule.every ? Maker::timer : Maker::reply, rule.role}});
  } catch (Failure& failure) {
    if (!failure.span.source) failure.span = rule.span;
    fail(std::move(failure));
  }
}

// A job that is still running is not begun a second time.
void StandIn::begin_job(const Rule& rule, const Rk512Order& order) {
  RuleJobs& jobs = rule_jobs_[&rule];
  if (jobs.last && !jobs.last->is_known) return;
  jobs.one_has_ended = jobs.one_has_ended || (jobs.last && !jobs.last->failure);
  jobs.last = submit(order, true, {});
}

std::vector<Failure> StandIn::unfinished_rules() const {
  std::vector<Failure> failures;
  for (const auto& [rule, jobs] : rule_jobs_) {
    if (jobs.one_has_ended || !jobs.last || jobs.last->is_known) continue;
    failures.push_back({.message = "this rule has begun an RK512 job, but none has ever ended",
                        .hint = "let the scenario wait for the reaction",
                        .span = rule->span});
  }
  return failures;
}

void StandIn::send_what_is_due(Time now) {
  const bool is_free = !plc_.si2().raised(Slot::kbs);
  if (is_free && !outbox_.empty() && outbox_.begin()->first <= now) {
    const auto [message, rule, origin] = std::move(outbox_.extract(outbox_.begin()).mapped());
    send(message, origin, rule != nullptr ? rule->span : setup_.span, now);
  } else if (std::optional<Bytes> command = is_free ? rk512_.take_command() : std::nullopt) {
    send({std::move(*command)}, {rk512_.is_periodic() ? Maker::timer : Maker::step}, setup_.span,
         now);
  }
  if (const auto later = outbox_.upper_bound(now); later != outbox_.end())
    wake_ = std::min(wake_, later->first);
}

void StandIn::send(const drivers::Message& message, const Origin& origin, const Span& span,
                   Time now) {
  if (plc_.si2().bytes(Slot::kbs).empty()) {
    fail({.message = "the stand-in program cannot send, because the PLC has no KBS", .span = span});
  } else if (!mailboxes_.send(message, now, {}, origin)) {
    fail({.message = "the stand-in program's message does not fit the send mailbox", .span = span});
  }
}

void StandIn::fail(Failure failure) {
  link_.note(failure.message, drivers::Level::error);
  if (!failure_) failure_ = std::move(failure);
}

}  // namespace si2emu::unit
