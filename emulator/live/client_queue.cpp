#include "emulator/live/client_queue.hpp"

#include <algorithm>

namespace si2emu::live {
namespace {

constexpr std::size_t fifo_size = 16;

}  // namespace

void ClientQueue::add(ByteView bytes) {
  size_ += bytes.size();
  for (std::size_t at = 0; at < bytes.size(); at += fifo_size)
    pieces_.push_back({to_bytes(bytes.subspan(at, std::min(fifo_size, bytes.size() - at)))});
}

void ClientQueue::add(drivers::Character character) {
  line::Transmission piece{
      .bytes = {character.value}, .mark = character.mark, .immune = character.is_break()};
  if (character.mark == drivers::Character::Mark::break_begins) piece.meaning = "BREAK";
  if (character.mark == drivers::Character::Mark::break_ends) piece.meaning = "end of BREAK";
  ++size_;
  pieces_.push_back(std::move(piece));
}

std::size_t ClientQueue::discard() {
  std::erase_if(pieces_, [](const line::Transmission& piece) { return !piece.immune; });
  const std::size_t discarded = size_ - pieces_.size();
  size_ = pieces_.size();
  return discarded;
}

void ClientQueue::feed(line::Channel& channel) {
  if (is_paused_ || pieces_.empty() || channel.busy()) return;
  size_ -= pieces_.front().bytes.size();
  channel.queue(std::move(pieces_.front()));
  pieces_.pop_front();
}

}  // namespace si2emu::live
