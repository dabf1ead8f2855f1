#include "drivers/modbus/master.hpp"

#include "drivers/modbus/functions.hpp"

namespace si2emu::drivers::modbus {
namespace {

Code error_for(const FrameReader::Frame& frame, Framing framing) {
  switch (frame.problem) {
    case FrameReader::Problem::damaged: return data_lost;
    case FrameReader::Problem::too_long: return frame_overflow;
    case FrameReader::Problem::incomplete: return frame_incomplete;
    case FrameReader::Problem::wrong_start: return frame_start;
    case FrameReader::Problem::none: return ok;
    case FrameReader::Problem::wrong_checksum: break;
  }
  // In RTU only its function tells that a frame has broken off.
  const bool is_short =
      framing == Framing::rtu && frame.message.size() < answer_length(frame.message).value_or(0);
  return is_short ? frame_incomplete : frame_fault;
}

}  // namespace

void Master::send(Job job, Time /*now*/) {
  const Bytes& request = job.message.data;
  job_ = job.id;
  is_broadcast_ = request.front() == broadcast_address;
  state_ = State::sending;
  link_.count(Counter::tries);
  transmit_frame(link_, request, settings_.framing, describe_request(request));
}

void Master::transmitter_empty(Time now) {
  if (state_ != State::sending) return;
  state_ = is_broadcast_ ? State::pausing : State::waiting;
  // The pause is a little longer than a slave needs to see the frame's end.
  const Duration pause =
      pause_that_ends_frame(Framing::rtu, settings_.line) + settings_.line.character_time();
  deadline_ = now + (is_broadcast_ ? pause : settings_.wait);
  host_.job_finished(job_, ok);
}

void Master::receive(Character character, Time now) {
  if (state_ != State::waiting) return;
  deadline_ = now + settings_.frame_pause();
  if (reader_.add(character) || reader_.is_too_long()) finish_answer();
}

void Master::advance(Time /*now*/) {
  if (state_ == State::waiting && !reader_.is_empty()) return finish_answer();
  if (state_ == State::waiting) {
    link_.count(Counter::timeouts);
    link_.note("no answer within " + show_duration(settings_.wait), Level::error);
    host_.receive_failed(no_data);
  }
  state_ = State::idle;
  deadline_ = never;
}

void Master::finish_answer() {
  FrameReader::Frame frame = reader_.take();
  state_ = State::idle;
  deadline_ = never;
  if (const Code error = error_for(frame, settings_.framing); error != ok) {
    const auto problem =
        error == frame_incomplete ? FrameReader::Problem::incomplete : frame.problem;
    link_.explain("bad answer: " + std::string(describe(problem)), Level::error);
    return host_.receive_failed(error);
  }
  link_.explain(describe_answer(frame.message));
  host_.received({std::move(frame.message)}, ok);
}

}  // namespace si2emu::drivers::modbus
