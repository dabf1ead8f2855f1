#include "emulator/ports/telnet.hpp"

#include <utility>

namespace si2emu::ports {
namespace {

enum TelnetCode : Byte {
  se = 240,
  brk = 243,
  sb = 250,
  will = 251,
  wont = 252,
  please_do = 253,
  dont = 254,
  iac = 255
};
enum TelnetOption : Byte { binary = 0, suppress_go_ahead = 3 };
constexpr std::size_t max_subnegotiation = 256;

void append_escaped(Bytes& bytes, Byte value) {
  bytes.insert(bytes.end(), value == iac ? 2 : 1, value);
}

}  // namespace

void Telnet::open() {
  ours_[binary] = theirs_[binary] = ours_[suppress_go_ahead] = Agreement::asked;
  listener_.send(Bytes{iac, will, binary, iac, please_do, binary, iac, will, suppress_go_ahead});
}

// Without BINARY, a CR by itself travels as CR NUL. That rule is used only for a client that has
// refused: one that has not answered at all is taken to send plain bytes.
void Telnet::send_data(ByteView data) {
  Bytes bytes;
  for (std::size_t i = 0; i < data.size(); ++i) {
    append_escaped(bytes, data[i]);
    const bool ends_line = i + 1 < data.size() && data[i + 1] == control::lf;
    if (data[i] == control::cr && !ends_line && ours_[binary] == Agreement::refused)
      bytes.push_back(0);
  }
  listener_.send(bytes);
}

void Telnet::add_data(Byte value) {
  const bool is_padding = value == 0 && follows_cr_ && theirs_[binary] == Agreement::refused;
  follows_cr_ = value == control::cr;
  if (!is_padding) listener_.on_data(value);
}

void Telnet::send_option_command(ByteView parameters) {
  Bytes bytes{iac, sb, extra_option_};
  for (const Byte value : parameters) append_escaped(bytes, value);
  append(bytes, Bytes{iac, se});
  listener_.send(bytes);
}

void Telnet::decode(ByteView bytes) {
  for (const Byte value : bytes) add(value);
}

void Telnet::add(Byte value) {
  switch (std::exchange(state_, State::data)) {
    case State::data:
      if (value != iac) return add_data(value);
      state_ = State::command;
      return;
    case State::command: return on_command(value);
    case State::option: return negotiate(value);
    case State::subnegotiation:
      state_ = State::subnegotiation_command;
      if (value == iac) return;
      break;
    case State::subnegotiation_command:
      if (value == iac) break;
      if (value == se && subnegotiation_.size() >= 2 && subnegotiation_[0] == extra_option_)
        listener_.on_option_command(ByteView(subnegotiation_).subspan(1));
      return;
  }
  state_ = State::subnegotiation;
  if (subnegotiation_.size() < max_subnegotiation) subnegotiation_.push_back(value);
}

void Telnet::on_command(Byte command) {
  if (command == iac) {
    add_data(iac);
  } else if (command == sb) {
    subnegotiation_.clear();
    state_ = State::subnegotiation;
  } else if (command >= will) {
    verb_ = command;
    state_ = State::option;
  } else if (command == brk) {
    listener_.on_break();
  }
}

// Only a change that the other side has begun is answered, or two polite sides would never end.
void Telnet::negotiate(Byte option) {
  const bool is_ours = verb_ == please_do || verb_ == dont;
  const bool is_wanted = verb_ == please_do || verb_ == will;
  const bool is_known = option == binary || option == suppress_go_ahead || option == extra_option_;
  const bool is_on = is_wanted && is_known;
  Agreement& agreement = (is_ours ? ours_ : theirs_)[option];
  const Agreement before = agreement;
  agreement = is_on ? Agreement::agreed : Agreement::refused;
  if (before == Agreement::asked || (before == Agreement::agreed) == is_wanted) return;
  const Byte verb = is_ours ? (is_on ? will : wont) : (is_on ? please_do : dont);
  listener_.send(Bytes{iac, verb, option});
  if (option == extra_option_ && is_on && !is_ours) listener_.on_option_agreed();
}

}  // namespace si2emu::ports
