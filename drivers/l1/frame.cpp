#include "drivers/l1/frame.hpp"

#include <boost/crc.hpp>
#include <fmt/core.h>

#include "base/text.hpp"

namespace si2emu::drivers::l1 {
namespace {

constexpr Byte escape = 0x7D;
constexpr Byte escape_mask = 0x20;

enum ControlBit : Byte {
  sequence = 0x01,
  expected = 0x02,
  refused = 0x04,
  sync = 0x08,
  express = 0x10,
  running = 0x20,
  command_stop = 0x40,
  command_run = 0x80,
};

Word checksum(ByteView bytes) {
  boost::crc_ccitt_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return crc.checksum();
}

Byte control_of(const Frame& frame) {
  const auto bit = [](bool on, Byte value) { return on ? value : 0; };
  return bit(frame.sequence, sequence) | bit(frame.expected, expected) |
         bit(frame.refused, refused) | bit(frame.sync, sync) |
         bit(frame.message && frame.message->express, express) | bit(frame.running, running) |
         bit(frame.command_run.has_value(),
             frame.command_run.value_or(false) ? command_run : command_stop);
}

Frame decode(ByteView body) {
  const auto has = [control = body[1]](Byte bits) { return (control & bits) != 0; };
  Frame frame{static_cast<Frame::Kind>(body[0] >> 5),
              static_cast<Byte>(body[0] & 0x1F),
              has(sequence),
              has(expected),
              has(refused),
              has(sync),
              has(running)};
  if (has(command_run | command_stop)) frame.command_run = has(command_run);
  if (body[2] > 0) frame.message = {to_bytes(body.subspan(4, body[2])), body[3], has(express)};
  return frame;
}

BusTag tag_of(const Frame& frame) {
  if (frame.kind == Frame::Kind::broadcast) return {};
  return {frame.slave, !frame.message && !frame.command_run && frame.kind != Frame::Kind::receipt};
}

}  // namespace

std::string Frame::describe() const {
  std::string text = "broadcast";
  if (kind == Kind::poll) text = fmt::format("poll of slave {}", slave);
  if (kind == Kind::alarm_poll) text = fmt::format("alarm poll of slave {}", slave);
  if (kind == Kind::answer) text = fmt::format("answer of slave {}", slave);
  if (kind == Kind::receipt) text = fmt::format("receipt for slave {}", slave);
  if (sync) text += ", sync";
  if (command_run) text += *command_run ? ", go to RUN" : ", go to STOP";
  if (message) {
    text += fmt::format(", {}{} {} station {}", count_of(message->data.size(), "byte"),
                        message->express ? " express" : "", kind == Kind::answer ? "for" : "from",
                        message->station.value_or(0));
  }
  return text;
}

Bytes encode(const Frame& frame, bool wrong_checksum) {
  Bytes body{static_cast<Byte>(static_cast<int>(frame.kind) << 5 | frame.slave), control_of(frame),
             0};
  if (frame.message) {
    body[2] = low_byte(frame.message->data.size());
    body.push_back(frame.message->station.value_or(master_station));
    append(body, frame.message->data);
  }
  append_word(body, checksum(body) ^ (wrong_checksum ? 0x55 : 0));

  Bytes wire{frame_start};
  for (const Byte value : body) {
    // STX is kept out too, because it begins a programmer's job on the same port.
    const bool is_special = value == frame_start || value == escape || value == control::stx;
    if (is_special) wire.push_back(escape);
    wire.push_back(is_special ? value ^ escape_mask : value);
  }
  return wire;
}

void transmit(Link& link, const Frame& frame) {
  const bool is_spoiled = link.fault_due(ProtocolFault::wrong_checksum);
  BusTag tag = tag_of(frame);
  tag.is_idle = tag.is_idle && !is_spoiled;
  link.tag(tag);
  link.transmit(encode(frame, is_spoiled), frame.describe());
}

void explain(Link& link, const Frame& frame) {
  link.tag(tag_of(frame));
  link.explain(frame.describe());
}

FrameReader::Result FrameReader::add(Character character) {
  if (character.is(frame_start)) {
    body_.clear();
    escaped_ = false;
    const bool cuts_frame_short = inside_;
    inside_ = true;
    return cuts_frame_short ? Result::damaged : Result::inside;
  }
  if (!inside_) return Result::outside;
  if (character.mark != Character::Mark::none) {
    inside_ = false;
    return Result::damaged;
  }
  if (character.value == escape && !escaped_) {
    escaped_ = true;
    return Result::inside;
  }
  body_.push_back(escaped_ ? character.value ^ escape_mask : character.value);
  escaped_ = false;
  const Result result = check();
  inside_ = result == Result::inside;
  return result;
}

FrameReader::Result FrameReader::check() {
  if (body_.size() < 3) return Result::inside;
  const std::size_t length = body_[2];
  if (length > max_length || body_[0] >> 5 > static_cast<int>(Frame::Kind::alarm_poll)) {
    return Result::damaged;
  }
  const std::size_t checked = length == 0 ? 3 : 4 + length;
  if (body_.size() < checked + 2) return Result::inside;
  if (word_at(body_, checked) != checksum(ByteView(body_).first(checked))) return Result::damaged;
  frame_ = decode(body_);
  return Result::complete;
}

}  // namespace si2emu::drivers::l1
