#include "emulator/devices/cp040/host.hpp"

#include <algorithm>

namespace si2emu::devices::cp040 {

void HostProgram::send(ByteView data, Span step) {
  unsent_ = {0x00};
  append_word(unsent_, std::min<std::size_t>(data.size(), 0xFFFF));
  append(unsent_, data);
  jobs.begin(std::move(step));
  out_.set_command(nibble::idle);
  state_ = State::awaits_idle;
}

void HostProgram::give_up() {
  if (is_sending()) jobs.end(nibble::reset_done);
  state_ = State::idle;
  received_.clear();
}

void HostProgram::update() {
  if (in_.acknowledgement() == nibble::reset_done && state_ != State::awaits_idle) return give_up();
  update_sending();
  update_receiving();
}

void HostProgram::update_sending() {
  const Byte acknowledgement = in_.acknowledgement();
  if (state_ == State::awaits_idle && acknowledgement == nibble::idle) {
    out_.put_fragment(unsent_, true);
    state_ = State::sending;
  } else if (state_ == State::sending && acknowledgement >= nibble::last) {
    result_ = acknowledgement == nibble::last ? 0 : acknowledgement;
    out_.set_command(nibble::idle);
    state_ = State::closing;
  } else if (state_ == State::sending && acknowledgement == out_.command() && !unsent_.empty()) {
    out_.put_fragment(unsent_, false);
  } else if (state_ == State::closing && acknowledgement == nibble::idle) {
    jobs.end(result_);
    state_ = State::idle;
  }
}

void HostProgram::update_receiving() {
  const Byte command = in_.command();
  if (command == nibble::idle) {
    if (wants_telegram_ || has_acknowledged_last_) out_.set_acknowledgement(nibble::idle);
    has_acknowledged_last_ = false;
    return;
  }
  const bool is_start = command == nibble::first || command == nibble::last;
  if (!wants_telegram_ || command == out_.acknowledgement() || (received_.empty() && !is_start))
    return;
  append(received_, in_.payload());
  out_.set_acknowledgement(command);
  if (command != nibble::last) return;
  // Steps that have taken the first fragments by hand leave us only a rest.
  received_.resize(std::max(received_.size(), Received::encoded_size(received_)));
  inbox.push_back(Received::decode(received_));
  received_.clear();
  wants_telegram_ = false;
  has_acknowledged_last_ = true;
}

}  // namespace si2emu::devices::cp040
