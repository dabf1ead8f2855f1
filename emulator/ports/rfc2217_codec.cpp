#include "emulator/ports/rfc2217_codec.hpp"

#include <algorithm>

namespace si2emu::ports {
namespace {

using drivers::Parity;

enum Telnet : Byte {
  se = 240,
  brk = 243,
  sb = 250,
  will = 251,
  wont = 252,
  please_do = 253,
  dont = 254,
  iac = 255
};
enum Option : Byte { binary = 0, suppress_go_ahead = 3, com_port = 44 };
enum ComPortCommand : Byte {
  signature = 0,
  baud_rate = 1,
  data_size = 2,
  parity = 3,
  stop_size = 4,
  set_control = 5,
  line_state = 6,
  modem_state = 7,
  line_state_mask = 10,
  modem_state_mask = 11,
  purge = 12,
};
constexpr Byte from_server = 100;
constexpr Byte break_detected = 0x10;
constexpr Byte all_ready[] = {0xB0};  // Carrier, DSR and CTS.
constexpr std::size_t max_subnegotiation = 256;
constexpr Parity parities[] = {Parity::absent, Parity::odd, Parity::even, Parity::mark,
                               Parity::space};

Bytes server_command(Byte command, ByteView value) {
  Bytes bytes{iac, sb, com_port, static_cast<Byte>(command + from_server)};
  append(bytes, Rfc2217Codec::encode(value));
  append(bytes, Bytes{iac, se});
  return bytes;
}

Byte parity_code(Parity wanted) {
  if (wanted == Parity::unchecked) wanted = Parity::mark;
  return static_cast<Byte>(std::ranges::find(parities, wanted) - std::begin(parities) + 1);
}

}  // namespace

Bytes Rfc2217Codec::encode(ByteView data) {
  Bytes bytes;
  for (const Byte value : data) bytes.insert(bytes.end(), value == iac ? 2 : 1, value);
  return bytes;
}

Bytes Rfc2217Codec::encode_break(bool on) const {
  if ((line_state_mask_ & break_detected) == 0) return {};
  return server_command(line_state, Bytes{on ? break_detected : Byte{0}});
}

void Rfc2217Codec::decode(ByteView bytes, const std::function<void(ByteView)>& answer) {
  for (const Byte value : bytes) add(value);
  if (!answers_.empty()) answer(std::exchange(answers_, {}));
  pass_data_on();
}

void Rfc2217Codec::add(Byte value) {
  switch (std::exchange(state_, State::data)) {
    case State::data:
      if (value != iac) return data_.push_back(value);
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
      if (value == se && subnegotiation_.size() >= 2 && subnegotiation_[0] == com_port) {
        on_com_port_command(subnegotiation_[1], ByteView(subnegotiation_).subspan(2));
      }
      return;
  }
  state_ = State::subnegotiation;
  if (subnegotiation_.size() < max_subnegotiation) subnegotiation_.push_back(value);
}

void Rfc2217Codec::on_command(Byte command) {
  if (command == iac) {
    data_.push_back(iac);
  } else if (command == sb) {
    subnegotiation_.clear();
    state_ = State::subnegotiation;
  } else if (command >= will) {
    verb_ = command;
    state_ = State::option;
  } else if (command == brk) {
    set_break(true);
    set_break(false);
  }
}

// Only a change is acknowledged, or two polite sides would go on for ever.
void Rfc2217Codec::negotiate(Byte option) {
  const bool is_ours = verb_ == please_do || verb_ == dont;
  const bool asked = verb_ == please_do || verb_ == will;
  auto&& enabled = (is_ours ? ours_ : theirs_)[option];
  if (enabled == asked) return;
  enabled = asked && (option == binary || option == suppress_go_ahead || option == com_port);
  const Byte verb = is_ours ? (enabled ? will : wont) : (enabled ? please_do : dont);
  append(answers_, Bytes{iac, verb, option});
  if (option == com_port && enabled && !is_ours) reply(modem_state, all_ready);
}

// A value of 0 asks for the present one.
void Rfc2217Codec::on_com_port_command(Byte command, ByteView value) {
  if (command == signature) return value.empty() ? reply(signature, bytes_of("si2emu")) : void();
  if (command == modem_state) return reply(modem_state, all_ready);
  if (value.size() != (command == baud_rate ? 4 : 1)) return;
  Bytes present = to_bytes(value);
  if (command == baud_rate) {
    const int baud = (word_at(value, 0) & 0x7FFF) << 16 | word_at(value, 2);
    if (baud != 0) settings_.baud = baud;
    present.clear();
    append_word(present, settings_.baud.value_or(format_.baud) >> 16);
    append_word(present, settings_.baud.value_or(format_.baud));
  } else if (command == data_size) {
    if (value[0] != 0) settings_.data_bits = value[0];
    present[0] = low_byte(settings_.data_bits.value_or(format_.data_bits));
  } else if (command == parity) {
    if (value[0] >= 1 && value[0] <= std::size(parities)) settings_.parity = parities[value[0] - 1];
    present[0] = parity_code(settings_.parity.value_or(format_.parity));
  } else if (command == stop_size) {
    if (value[0] == 0) present[0] = low_byte(format_.stop_bits);
  } else if (command == set_control) {
    present[0] = on_control(value[0]);
  } else if (command == line_state_mask) {
    line_state_mask_ = value[0];
  } else if (command != modem_state_mask && command != purge) {
    return;
  }
  reply(command, present);
  if (command <= stop_size) listener_.client_configured(settings_);
}

// Flow control and the modem lines mean nothing on a current loop, so every wish is granted.
Byte Rfc2217Codec::on_control(Byte request) {
  enum : Byte {
    ask_flow = 0,
    ask_break = 4,
    break_on = 5,
    break_off = 6,
    ask_dtr = 7,
    ask_rts = 10,
    ask_inbound_flow = 13
  };
  if (request == break_on || request == break_off) set_break(request == break_on);
  if (request == ask_break) return in_break_ ? break_on : break_off;
  const bool asks = request == ask_flow || request == ask_dtr || request == ask_rts ||
                    request == ask_inbound_flow;
  return asks ? request + 1 : request;
}

void Rfc2217Codec::reply(Byte command, ByteView value) {
  append(answers_, server_command(command, value));
}

void Rfc2217Codec::set_break(bool on) {
  if (in_break_ == on) return;
  in_break_ = on;
  pass_data_on();
  using Mark = drivers::Character::Mark;
  listener_.client_signalled({0, on ? Mark::break_begins : Mark::break_ends});
}

void Rfc2217Codec::pass_data_on() {
  if (!data_.empty()) listener_.client_sent(std::exchange(data_, {}));
}

}  // namespace si2emu::ports
