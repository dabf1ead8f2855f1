#include "emulator/ports/rfc2217_codec.hpp"

#include <algorithm>

namespace si2emu::ports {
namespace {

using drivers::Parity;

constexpr Byte com_port_option = 44;
constexpr Byte from_server = 100;

enum class ComPortCommand : Byte {
  signature,
  baud_rate,
  data_size,
  parity,
  stop_size,
  set_control,
  line_state,
  modem_state,
  suspend,
  resume,
  line_state_mask,
  modem_state_mask,
  purge,
};

enum ControlCode : Byte {
  ask_flow,
  no_flow,
  xon_xoff_flow,
  hardware_flow,
  ask_break,
  break_on,
  break_off,
  ask_dtr,
  dtr_on,
  dtr_off,
  ask_rts,
  rts_on,
  rts_off,
  ask_inbound_flow,
  no_inbound_flow,
  xon_xoff_inbound_flow,
  hardware_inbound_flow,
  dcd_flow,
  dtr_inbound_flow,
  dsr_flow,
};

constexpr Byte break_detected = 0x10;
constexpr Byte all_ready = 0xB0;  // Carrier, DSR and CTS.
constexpr Parity parities[] = {Parity::absent, Parity::odd, Parity::even, Parity::mark,
                               Parity::space};

Byte parity_code(Parity wanted) {
  if (wanted == Parity::unchecked) wanted = Parity::mark;
  return static_cast<Byte>(std::ranges::find(parities, wanted) - std::begin(parities) + 1);
}

constexpr Byte code_of(ComPortCommand command) { return static_cast<Byte>(command); }

}  // namespace

Rfc2217Codec::Rfc2217Codec(PortListener& listener, std::function<bool(ByteView)> write)
    : listener_(listener),
      write_(std::move(write)),
      telnet_(*this, com_port_option),
      flow_(no_flow),
      inbound_flow_(no_inbound_flow),
      dtr_(dtr_on),
      rts_(rts_on) {}

void Rfc2217Codec::decode(ByteView bytes) {
  telnet_.decode(bytes);
  pass_data_on();
}

bool Rfc2217Codec::send_data(ByteView data) {
  if (is_suspended_ && held_data_.size() + data.size() > Stream::max_unsent) return false;
  for (const Byte value : data) {
    const bool is_flow_control = value == control::xon || value == control::xoff;
    if (is_flow_control && flow_ == xon_xoff_flow) {
      is_stopped_ = value == control::xoff;
    } else {
      held_data_.push_back(value);
    }
  }
  has_lost_output_ = false;
  if (!is_suspended_) telnet_.send_data(std::exchange(held_data_, {}));
  return !has_lost_output_;
}

bool Rfc2217Codec::send_break(bool on) {
  line_has_break_ = on;
  if ((line_state_mask_ & break_detected) == 0) return false;
  reply(code_of(ComPortCommand::line_state), masked_line_state());
  return true;
}

void Rfc2217Codec::send(ByteView bytes) {
  if (!is_suspended_) {
    has_lost_output_ = !bytes.empty() && !write_(bytes);
  } else if (held_answers_.size() < Stream::max_unsent) {
    append(held_answers_, bytes);
  }
}

void Rfc2217Codec::send_what_was_held() {
  is_suspended_ = false;
  send(std::exchange(held_answers_, {}));
  telnet_.send_data(std::exchange(held_data_, {}));
}

void Rfc2217Codec::on_break() {
  set_break(true);
  set_break(false);
}

void Rfc2217Codec::on_option_agreed() {
  reply(code_of(ComPortCommand::modem_state), all_ready & modem_state_mask_);
}

void Rfc2217Codec::on_option_command(ByteView parameters) {
  pass_data_on();
  const Byte code = parameters.front();
  const auto command = static_cast<ComPortCommand>(code);
  const ByteView value = parameters.subspan(1);
  using enum ComPortCommand;
  if (command == signature && value.empty()) return reply(code, bytes_of("si2emu"));
  if (command == line_state) return reply(code, masked_line_state());
  if (command == modem_state) return reply(code, all_ready & modem_state_mask_);
  if (command == suspend) is_suspended_ = true;
  if (command == resume) send_what_was_held();
  if (value.size() != (command == baud_rate ? 4 : 1)) return;
  switch (command) {
    case baud_rate:
    case data_size:
    case parity:
    case stop_size: reply(code, on_setting(code, value)); break;
    case set_control: reply(code, on_control(value[0])); break;
    case line_state_mask: line_state_mask_ = value[0]; return reply(code, value);
    case modem_state_mask: modem_state_mask_ = value[0]; return reply(code, value);
    case purge:
      on_purge(value[0]);
      reply(code, value);
      break;
    default: return;
  }
  listener_.client_configured(settings_);
}

// Gives the value that holds afterwards. So 0, which is never valid, asks for the present one.
Bytes Rfc2217Codec::on_setting(Byte command, ByteView value) {
  if (command == code_of(ComPortCommand::baud_rate)) {
    const int baud = (word_at(value, 0) & 0x7FFF) << 16 | word_at(value, 2);
    if (baud != 0) settings_.baud = baud;
    Bytes present;
    append_word(present, settings_.baud.value_or(format_.baud) >> 16);
    append_word(present, settings_.baud.value_or(format_.baud));
    return present;
  }
  if (command == code_of(ComPortCommand::data_size)) {
    if (value[0] >= 5 && value[0] <= 8) settings_.data_bits = value[0];
    return {low_byte(settings_.data_bits.value_or(format_.data_bits))};
  }
  if (command == code_of(ComPortCommand::parity)) {
    if (value[0] >= 1 && value[0] <= std::size(parities)) settings_.parity = parities[value[0] - 1];
    return {parity_code(settings_.parity.value_or(format_.parity))};
  }
  if (value[0] >= 1 && value[0] <= 3) stop_size_ = value[0];
  return {stop_size_.value_or(low_byte(format_.stop_bits))};
}

// A current loop has no modem lines, so those are only remembered.
Byte Rfc2217Codec::on_control(Byte request) {
  switch (request) {
    case ask_flow: return flow_;
    case ask_inbound_flow: return inbound_flow_;
    case ask_break: return client_sends_break_ ? break_on : break_off;
    case ask_dtr: return dtr_;
    case ask_rts: return rts_;
    case no_flow:
    case xon_xoff_flow:
    case hardware_flow: inbound_flow_ = request - no_flow + no_inbound_flow; [[fallthrough]];
    case dcd_flow:
    case dsr_flow:
      flow_ = request;
      settings_.changes_to_data = flow_ == xon_xoff_flow ? "XON/XOFF" : "";
      if (flow_ != xon_xoff_flow) is_stopped_ = false;
      break;
    case no_inbound_flow:
    case xon_xoff_inbound_flow:
    case hardware_inbound_flow:
    case dtr_inbound_flow: inbound_flow_ = request; break;
    case break_on:
    case break_off: set_break(request == break_on); break;
    case dtr_on:
    case dtr_off: dtr_ = request; break;
    case rts_on:
    case rts_off: rts_ = request; break;
    default: break;
  }
  return request;
}

void Rfc2217Codec::on_purge(Byte which) {
  constexpr Byte received = 1;
  constexpr Byte unsent = 2;
  if (which > (received | unsent)) return;
  if ((which & received) != 0) {
    held_data_.clear();
    listener_.client_purged_input();
  }
  if ((which & unsent) != 0) listener_.client_purged_output();
}

void Rfc2217Codec::reply(Byte command, ByteView value) {
  Bytes parameters{static_cast<Byte>(command + from_server)};
  append(parameters, value);
  telnet_.send_option_command(parameters);
}

Byte Rfc2217Codec::masked_line_state() const {
  return (line_has_break_ ? break_detected : 0) & line_state_mask_;
}

void Rfc2217Codec::set_break(bool on) {
  if (client_sends_break_ == on) return;
  client_sends_break_ = on;
  pass_data_on();
  using Mark = drivers::Character::Mark;
  listener_.client_signalled({0, on ? Mark::break_begins : Mark::break_ends});
}

void Rfc2217Codec::pass_data_on() {
  if (!data_.empty()) listener_.client_sent(std::exchange(data_, {}));
}

}  // namespace si2emu::ports
