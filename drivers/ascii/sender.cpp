#include "drivers/ascii/sender.hpp"

#include <algorithm>
#include <utility>

#include "drivers/ascii/codes.hpp"

namespace si2emu::drivers::ascii {
namespace {

// A program can toggle KBE bit 7 faster than a slow line carries the result.
constexpr std::size_t max_flow_control = 16;

}  // namespace

Sender::Sender(const Settings& settings, Link& link, Host& host)
    : settings_(settings), link_(link), host_(host), layout_(settings.page) {}

void Sender::send(const Job& job) {
  const Bytes& data = job.message.data;
  if (in_break_) return host_.job_finished(job.id, kbs::line_break);
  if (buffered() + std::max<std::size_t>(data.size(), 1) > buffer_size) {
    return host_.job_finished(job.id, kbs::buffer_full);
  }
  outputs_.push_back({job.id, data.size(), cut_into_pieces(data)});
  go_on();
}

std::deque<Sender::Piece> Sender::cut_into_pieces(ByteView data) {
  if (!settings_.prints()) return {{to_bytes(data)}};
  std::deque<Piece> pieces;
  for (const Byte character : layout_.lay_out(data)) {
    if (character == control::lf && settings_.suppress_lf) continue;
    if (pieces.empty() || pieces.back().pause_after != 0s) pieces.emplace_back();
    Piece& piece = pieces.back();
    piece.text.push_back(character);
    if (character == control::cr) piece.pause_after = settings_.wait_after_cr;
    if (character == control::lf) piece.pause_after = settings_.wait_after_lf;
    if (character == control::ff) piece.pause_after = settings_.wait_after_ff;
  }
  return pieces;
}

// Headers and margins are made on the way out, and take no room.
std::size_t Sender::buffered() const {
  std::size_t total = 0;
  for (const Output& output : outputs_) {
    std::size_t unsent = 0;
    for (const Piece& piece : output.pieces) unsent += piece.text.size();
    total += std::max<std::size_t>(std::min(unsent, output.length), 1);
  }
  return total;
}

void Sender::send_flow_control(Byte character) {
  if (flow_control_.size() == max_flow_control) {
    flow_control_.pop_back();  // It and the new one cancel out.
    return;
  }
  flow_control_.push_back(character);
  take_text_back();
  go_on();
}

void Sender::hold() {
  held_ = true;
  take_text_back();
}

void Sender::release() {
  held_ = false;
  go_on();
}

void Sender::set_break(bool held) {
  in_break_ = held;
  if (!held) return;
  if (on_line_ == OnLine::text) {
    link_.withdraw();
    on_line_ = OnLine::other;
  }
  for (const Output& output : std::exchange(outputs_, {}))
    host_.job_finished(output.id, kbs::line_break);
}

void Sender::take_text_back() {
  if (on_line_ != OnLine::text) return;
  const auto unsent = static_cast<std::ptrdiff_t>(link_.withdraw());
  if (unsent == 0) return;
  Bytes& text = outputs_.front().pieces.front().text;
  text.erase(text.begin(), text.end() - std::min(unsent, std::ssize(text)));
  on_line_ = OnLine::other;
}

void Sender::transmitter_empty(Time now) {
  const bool was_text = on_line_ == OnLine::text;
  on_line_ = OnLine::nothing;
  if (was_text) {
    std::deque<Piece>& pieces = outputs_.front().pieces;
    if (pieces.front().pause_after != 0s) pause_ends_ = now + pieces.front().pause_after;
    pieces.pop_front();
  }
  go_on();
}

void Sender::end_pause() {
  pause_ends_ = never;
  go_on();
}

void Sender::go_on() {
  for (; !outputs_.empty() && outputs_.front().pieces.empty(); outputs_.pop_front()) {
    host_.job_finished(outputs_.front().id, ok);
  }
  if (on_line_ != OnLine::nothing) return;
  if (!flow_control_.empty()) {
    link_.transmit_one(flow_control_.front(), std::string(control_name(flow_control_.front())));
    flow_control_.pop_front();
    on_line_ = OnLine::other;
  } else if (!outputs_.empty() && !held_ && pause_ends_ == never) {
    link_.transmit(outputs_.front().pieces.front().text, "data");
    on_line_ = OnLine::text;
  }
}

}  // namespace si2emu::drivers::ascii
