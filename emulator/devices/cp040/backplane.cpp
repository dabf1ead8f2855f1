#include "emulator/devices/cp040/backplane.hpp"

#include <algorithm>
#include <utility>

namespace si2emu::devices::cp040 {
namespace {

constexpr std::size_t most_entries = 250;

}  // namespace

bool Backplane::update() {
  const bool wants_reset =
      from_host.command() == nibble::reset || from_host.acknowledgement() == nibble::reset;
  const bool was_resetting = std::exchange(is_resetting_, wants_reset);
  if (wants_reset) {
    on_command(last_command_ = nibble::idle);
    job_.reset();
    waiting_.clear();
    to_host.set_command(nibble::idle);
    to_host.set_acknowledgement(nibble::reset_done);
    return !was_resetting;
  }
  if (was_resetting) to_host.set_acknowledgement(nibble::idle);
  if (from_host.command() != last_command_) on_command(from_host.command());
  last_command_ = from_host.command();
  offer();
  return false;
}

void Backplane::on_command(Byte command) {
  if (command == nibble::idle) {
    bytes_to_come_ = 0;
    owes_acknowledgement_ = false;
    return to_host.set_acknowledgement(nibble::idle);
  }
  if (command < nibble::middle_fragments && !is_mid_transfer()) return;
  ByteView data = from_host.payload();
  bool is_in_order = command == nibble::last || command == nibble::after(last_command_);
  if (!is_mid_transfer()) {
    bytes_to_come_ = word_at(data, 1);
    data = data.subspan(3);
    transfer_.clear();
    is_in_order = (command == nibble::first || command == nibble::last) &&
                  to_host.acknowledgement() == nibble::idle && !owes_acknowledgement_ && !job_ &&
                  bytes_to_come_ >= 1 && bytes_to_come_ <= buffer_bytes;
  }
  const bool is_last = command == nibble::last;
  if (!is_in_order || is_last != (bytes_to_come_ <= data.size())) {
    bytes_to_come_ = 0;
    owes_acknowledgement_ = false;
    return to_host.set_acknowledgement(nibble::bad_length);
  }
  data = data.first(std::min(data.size(), bytes_to_come_));
  append(transfer_, data);
  bytes_to_come_ -= data.size();
  if (!is_last) return to_host.set_acknowledgement(command);
  job_ = std::move(transfer_);
  owes_acknowledgement_ = true;
}

std::optional<Bytes> Backplane::take_job() { return std::exchange(job_, {}); }

// A job that the host has walked away from must not answer for the next.
void Backplane::finish_job(Byte acknowledgement) {
  if (!owes_acknowledgement_ || job_) return;
  owes_acknowledgement_ = false;
  to_host.set_acknowledgement(acknowledgement);
}

void Backplane::offer() {
  const Byte acknowledgement = from_host.acknowledgement();
  if (to_host.command() == nibble::idle) {
    if (waiting_.empty() || acknowledgement == nibble::last || acknowledgement == nibble::first)
      return;
    unoffered_ = waiting_.front().encode();
    to_host.put_fragment(unoffered_, true);
  } else if (acknowledgement == to_host.command() && acknowledgement == nibble::last) {
    waiting_.pop_front();
    to_host.set_command(nibble::idle);
  } else if (acknowledgement == to_host.command()) {
    to_host.put_fragment(unoffered_, false);
  }
}

bool Backplane::add(Received received) {
  const bool fits = received.retval != 0
                        ? waiting_.size() < most_entries
                        : free_buffers() > 0 && received.data.size() <= free_bytes();
  if (!fits) received = {.retval = retval::no_buffer};
  const bool is_told = received.retval == retval::no_buffer && !waiting_.empty() &&
                       waiting_.back().retval == retval::no_buffer;
  if (!is_told) waiting_.push_back(std::move(received));
  return fits;
}

std::size_t Backplane::free_bytes() const {
  std::size_t free = buffer_bytes;
  for (const Received& one : waiting_) free -= one.data.size();
  return free;
}

std::size_t Backplane::free_buffers() const {
  return buffers_ - std::ranges::count(waiting_, 0, &Received::retval);
}

}  // namespace si2emu::devices::cp040
