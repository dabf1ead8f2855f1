#include "emulator/scenario/dialogue.hpp"

#include <algorithm>
#include <utility>

namespace si2emu::scenario {
namespace {

using drivers::Side;
using Origin = unit::Mailboxes::Origin;

// Nothing tells why a STEP 5 program sends. If it also sends unasked, only its speed can.
constexpr Duration time_for_prompt_reply = 100ms;

}  // namespace

DialogueRecorder::DialogueRecorder(bench::Bench& bench, std::size_t line)
    : bench_(bench), line_(line) {
  bench.line(line).probe().add_listener(*this);
}

void DialogueRecorder::on_moment(drivers::Side from, drivers::Moment moment) {
  const bool has_mailboxes = line_ == bench::main_line && !bench_.units().empty();
  if (moment == drivers::Moment::begun && from == Side::plc) {
    if (has_mailboxes) origin_ = bench_.units().front().mailboxes().origin_of_last_job();
    begun_at_ = bench_.now();
  }
  if (moment != drivers::Moment::complete) return;
  // The PLC has not seen this telegram's end yet, so a job that it has now is no answer to it.
  plc_had_job_ = from == drivers::Side::pc && bench_.line(line_).near_end().station()->has_job();
}

void DialogueRecorder::on_telegram(const drivers::Telegram& telegram) {
  if (!telegram.is_accepted) return;
  latest_ = {telegram.from, bench_.now(), plc_had_job_};
  latest_.head =
      to_bytes(telegram.data.first(std::min(telegram.data.size(), drivers::Hardship::head_size)));
  if (telegram.from == Side::pc) request_ = latest_;
  if (telegram.from == Side::plc) classify(latest_);
  if (turns_.size() < Dialogue::max_turns) turns_.push_back(latest_);
}

void DialogueRecorder::classify(Dialogue::Turn& turn) {
  turn.begun_at = begun_at_;
  turn.is_periodic = turn.is_unasked = origin_ == Origin::timer;
  turn.is_reply = origin_ == Origin::reply;
  if (origin_ != Origin::program) return;
  const bool may_be_reply = request_ && !request_->plc_had_job;
  if (request_) request_->plc_had_job = false;  // This was that job, so the next may be the reply.
  const bool is_slow = may_be_reply && begun_at_ - request_->time > time_for_prompt_reply;
  // What a program says first may be a greeting, which it never repeats.
  program_has_heartbeat_ = program_has_heartbeat_ || (!may_be_reply && !turns_.empty());
  turn.is_reply = may_be_reply && !(is_slow && program_has_heartbeat_);
  turn.is_unasked = !turn.is_reply;
  if (turn.is_reply) request_.reset();
  if (turn.is_reply && is_slow && turns_.size() < Dialogue::max_turns)
    slow_replies_.push_back(turns_.size());
}

Dialogue DialogueRecorder::dialogue() const {
  Dialogue all{bench_.setup().lines[line_].key, line_ == bench::main_line, turns_,
               hardships_of(bench_, line_)};
  for (const std::size_t index : slow_replies_) {
    all.turns[index].is_reply = !program_has_heartbeat_;
    all.turns[index].is_unasked = program_has_heartbeat_;
  }
  return all;
}

std::vector<drivers::Hardship> hardships_of(bench::Bench& bench, std::size_t line) {
  const drivers::Monitor* monitor = bench.line(line).probe().monitor();
  if (monitor == nullptr) return {};
  std::vector<drivers::Hardship> hardships = monitor->hardships();
  // A device may speak a PLC's protocol, but has no mode switch.
  if (bench.units().empty())
    std::erase_if(hardships,
                  [](const auto& one) { return one.means == drivers::Hardship::Means::stop; });
  return hardships;
}

}  // namespace si2emu::scenario
