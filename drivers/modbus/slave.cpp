#include "drivers/modbus/slave.hpp"

#include <utility>

namespace si2emu::drivers::modbus {

void Slave::receive(Character character, Time now) {
  // In ASCII a colon always begins a new frame.
  if (settings_.framing == Framing::ascii && character.is(':') && !reader_.is_empty())
    finish_frame();
  frame_ends_ = now + settings_.frame_pause();
  if (reader_.add(character)) finish_frame();
}

void Slave::advance(Time /*now*/) {
  if (!request_ || !host_.is_ready()) return finish_frame();
  answer(*std::exchange(request_, {}));
}

void Slave::finish_frame() {
  frame_ends_ = never;
  FrameReader::Frame frame = reader_.take();
  if (frame.problem != FrameReader::Problem::none) {
    link_.count(Counter::receive_errors);
    return link_.explain("this frame gets no answer: " + std::string(describe(frame.problem)),
                         Level::error);
  }
  const Byte address = frame.message.front();
  const bool is_ours =
      address == settings_.address || (address == broadcast_address && is_write(frame.message));
  link_.explain(describe_request(frame.message) + (is_ours ? "" : ", which is not for this slave"),
                is_ours ? Level::normal : Level::warning);
  if (is_ours) request_ = std::move(frame.message);
}

void Slave::answer(const Bytes& request) {
  if (link_.fault_due(ProtocolFault::ignore_block)) return;
  link_.count(Counter::telegrams_received);
  const Areas areas = host_.areas();
  const Served served = link_.fault_due(ProtocolFault::refuse_block)
                            ? Served{exception_for(request, Exception::device_failure)}
                            : serve(request, areas);
  if (served.written > 0)
    host_.written(served.first_written, areas.out.subspan(served.first_written, served.written));
  if (request.front() == broadcast_address) return;
  link_.count(Counter::telegrams_sent);
  transmit_frame(link_, served.answer, settings_.framing, describe_answer(served.answer));
}

}  // namespace si2emu::drivers::modbus
