#include "emulator/unit/stand_in/rk512_program.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

namespace si2emu::unit {
namespace {

namespace rk512 = drivers::rk512;
using drivers::Level;
using drivers::ProtocolFault;

}  // namespace

Rk512Program::Rk512Program(plc::Plc& plc, drivers::Link& link)
    : plc_(plc),
      link_(link),
      server_(plc.remote_access(), plc.memory().range(plc::map::flags, plc::map::flag_bytes)) {}

bool Rk512Program::can_make(ProtocolFault fault) {
  using enum ProtocolFault;
  return fault == error_reaction || fault == late_reaction || fault == no_reaction ||
         fault == dle_reaction;
}

std::optional<Rk512Program::Reaction> Rk512Program::receive(ByteView telegram, Time now) {
  // To a side that is only passive, a reaction is a command that is wrong.
  if (rk512::role_of(telegram) != rk512::Role::reaction || !has_been_active_)
    return serve(telegram, now);
  take_reaction(telegram, now);
  return std::nullopt;
}

std::optional<Rk512Program::Reaction> Rk512Program::serve(ByteView telegram, Time now) {
  if (link_.fault_due(ProtocolFault::no_reaction)) {
    server_.forget_job();
    return std::nullopt;
  }
  const auto refusal = link_.take_fault(ProtocolFault::error_reaction);
  rk512::Server::Reaction reaction =
      refusal ? server_.refuse(telegram, rk512::Error{refusal->code})
              : server_.react(telegram, plc_.si2().profile().line.baud, now);
  link_.note("RK512: " + reaction.meaning,
             reaction.error == rk512::Error::none ? Level::normal : Level::warning);
  plc_.memory_changed(now);
  const std::span<Byte> data = std::span(reaction.telegram).subspan(rk512::short_header_size);
  if (!data.empty() && link_.fault_due(ProtocolFault::dle_reaction))
    std::ranges::fill(data, control::dle);
  const auto lateness = link_.take_fault(ProtocolFault::late_reaction);
  if (lateness) server_.keep_job_longer(lateness->duration);
  return Reaction{std::move(reaction.telegram), lateness ? lateness->duration : 0s};
}

std::shared_ptr<const Rk512Program::Outcome> Rk512Program::submit(
    const Rk512Order& order, bool is_periodic, const std::optional<Request>& request) {
  rk512::Header header = order.header;
  Bytes data;
  if (order.data) {
    data = order.data->fill(request, &plc_);
    if (data.empty() || data.size() % 2 != 0)
      throw Failure{"SEND takes whole words, but this has " + count_of(data.size(), "byte")};
    header.length = static_cast<Word>(data.size() / 2);
  }
  has_been_active_ = true;
  return jobs_.emplace_back(Job{order, {header, std::move(data)}, is_periodic}).outcome;
}

std::optional<Bytes> Rk512Program::take_command() {
  if (jobs_.empty() || phase_ != Phase::ready) return std::nullopt;
  phase_ = Phase::sending;
  Bytes telegram = jobs_.front().client.telegram();
  const bool goes_on = telegram[0] == rk512::further_part;
  link_.note(fmt::format("RK512: {}the PLC's {}", goes_on ? "a further part of " : "", job_name()));
  return telegram;
}

void Rk512Program::job_data_sent() {
  if (phase_ == Phase::sending) phase_ = Phase::awaiting_acknowledgement;
}

void Rk512Program::job_ended(drivers::Code code, Time now) {
  if (phase_ != Phase::sending && phase_ != Phase::awaiting_acknowledgement) return;
  if (code != drivers::ok) {
    return end_job(Failure{fmt::format("{} was not delivered: the send job ended with {}",
                                       job_name(), plc_.si2().profile().kbs.describe(code))});
  }
  phase_ = Phase::awaiting_reaction;
  reaction_due_ = now + rk512::reaction_time(plc_.si2().profile().line.baud);
}

void Rk512Program::take_reaction(ByteView reaction, Time now) {
  // If the acknowledgement is lost, the reaction comes while the command is still being repeated.
  if (phase_ == Phase::ready || phase_ == Phase::sending) {
    if (has_forgotten_command_) {
      has_forgotten_command_ = false;
      return link_.note("RK512: the reaction to a job from before the restart", Level::warning);
    }
    link_.note("RK512: a reaction that nothing has asked for", Level::error);
    if (!failure_)
      failure_ =
          Failure{"an RK512 reaction came that nothing had asked for", {show_bytes(reaction)}};
    return;
  }
  has_forgotten_command_ = false;
  Job& job = jobs_.front();
  job.client.take(reaction);
  phase_ = Phase::ready;
  reaction_due_ = never;
  if (job.client.is_over()) end_job(conclude(job, now));
}

std::optional<Failure> Rk512Program::conclude(const Job& job, Time now) {
  const rk512::Client& client = job.client;
  const Rk512Order& order = job.order;
  if (client.has_flaw())
    return Failure{fmt::format("the reaction to {} {}", job_name(), client.flaw())};
  if (client.error() != order.error) {
    return Failure{
        job_name() + (client.error() == rk512::Error::none ? " was not refused" : " was refused"),
        expected_and_actual(describe(order.error), describe(client.error()))};
  }
  if (order.expected && !order.expected->matches(client.data()))
    return order.expected->mismatch(job_name() + " brought other data", client.data());
  if (!order.into) return std::nullopt;
  try {
    Assignment{.address = order.into->address, .bytes = Template(client.data())}.write(plc_);
  } catch (const Failure& failure) {
    return failure;
  }
  plc_.memory_changed(now);
  return std::nullopt;
}

void Rk512Program::end_job(std::optional<Failure> failure) {
  const Job& job = jobs_.front();
  if (failure) {
    if (!failure->span.source) failure->span = job.order.span;
    link_.note("RK512: " + failure->message, Level::error);
    if (job.is_periodic && !failure_) failure_ = failure;
  } else {
    link_.note(fmt::format("RK512: the PLC's {} has ended", job_name()));
  }
  *job.outcome = {true, std::move(failure)};
  jobs_.pop_front();
  phase_ = Phase::ready;
  reaction_due_ = never;
}

void Rk512Program::advance(Time now) {
  if (now < reaction_due_) return;
  end_job(
      Failure{fmt::format("no reaction to {} came within {}", job_name(),
                          show_duration(rk512::reaction_time(plc_.si2().profile().line.baud)))});
}

void Rk512Program::restart() {
  server_.forget_job();
  for (const Job& job : jobs_)
    *job.outcome = {true, Failure{"the PLC was restarted before the job ended"}};
  jobs_.clear();
  has_forgotten_command_ = has_forgotten_command_ || phase_ != Phase::ready;
  phase_ = Phase::ready;
  reaction_due_ = never;
}

}  // namespace si2emu::unit
