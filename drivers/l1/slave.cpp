#include "drivers/l1/slave.hpp"

#include <utility>

#include "drivers/l1/codes.hpp"

namespace si2emu::drivers::l1 {
namespace {

constexpr Duration master_timeout = 1s;

}  // namespace

Slave::Slave(Byte number, Link& link, Host& host, Time now)
    : number_(number), link_(link), host_(host), master_fails_at_(now + master_timeout) {}

void Slave::send(Job job, Time /*now*/) {
  job_ = std::move(job);
  Message& message = job_->message;
  message.station = message.station.value_or(master_station);
  if (message.data.empty() || message.data.size() > max_length || *message.station == number_ ||
      *message.station > broadcast_station || (status_ & partner_failed) != 0) {
    finish_job(transfer_failed);
  }
}

void Slave::receive(Character character, Time now) {
  const FrameReader::Result result = reader_.add(character);
  if (result == FrameReader::Result::complete) return on_frame(reader_.frame(), now);
  if (result != FrameReader::Result::damaged) return;
  link_.explain("damaged frame", Level::error);
  link_.count(Counter::receive_errors);
  set_status(status_ | transfer_failed);
}

void Slave::on_frame(const Frame& frame, Time now) {
  explain(link_, frame);
  if (frame.kind == Frame::Kind::answer) return;
  if ((status_ & partner_failed) != 0) link_.note("the master is back");
  master_fails_at_ = now + master_timeout;
  set_status(frame.running ? bus_running : 0);
  if (frame.kind == Frame::Kind::broadcast) return on_broadcast(frame);
  if (frame.slave != number_) return;
  if (frame.kind != Frame::Kind::receipt) return on_poll(frame);
  session_.offer_declined();
  settle_job(frame);
}

void Slave::on_poll(const Frame& poll) {
  if (poll.sync && session_.may_have_arrived()) finish_job(transfer_failed);
  if (poll.sync) session_.restart(false);
  Frame answer{.kind = Frame::Kind::answer, .slave = number_};
  if (session_.is_synchronised()) {
    settle_job(poll);
    if (session_.has_new_message(poll) && host_.room().telegrams > 0) {
      session_.confirm(true);
      host_.received(*poll.message, ok);
    }
    if (job_ && (poll.kind == Frame::Kind::poll || job_->message.express))
      answer.message = job_->message;
  }
  answer.running = host_.plc() == nullptr || host_.plc()->is_running();
  session_.stamp(answer);
  if (poll.sync) session_.restart(true);
  command_run_ = poll.command_run;
  transmit(link_, answer);
}

void Slave::on_broadcast(const Frame& frame) {
  if (!frame.message || frame.message->station == number_) return;
  if (host_.room().telegrams > 0) return host_.received(*frame.message, ok);
  link_.note("a broadcast is missed, because KBE bit 7 is clear", Level::warning);
  set_status(status_ | transfer_failed);
}

void Slave::transmitter_empty(Time /*now*/) {
  const std::optional<bool> run = std::exchange(command_run_, {});
  if (run && host_.plc() != nullptr)
    host_.plc()->request(*run ? ModeRequest::start : ModeRequest::stop);
}

void Slave::advance(Time /*now*/) {
  link_.note("the master has failed", Level::error);
  link_.count(Counter::timeouts);
  master_fails_at_ = never;
  session_.restart(false);
  set_status(partner_failed);
  if (job_) finish_job(transfer_failed);
}

void Slave::settle_job(const Frame& frame) {
  const Session::Outcome outcome = session_.outcome_in(frame);
  if (outcome != Session::Outcome::waiting)
    finish_job(outcome == Session::Outcome::delivered ? ok : Code{transfer_failed});
}

void Slave::finish_job(Code code) { host_.job_finished(std::exchange(job_, {})->id, code); }

void Slave::set_status(Byte bits) {
  if (status_ == bits) return;
  status_ = bits;
  host_.show_status(bits);
}

}  // namespace si2emu::drivers::l1
