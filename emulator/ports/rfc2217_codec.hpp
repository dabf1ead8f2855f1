#pragma once

#include "emulator/ports/port.hpp"
#include "emulator/ports/telnet.hpp"

namespace si2emu::ports {

/// The server's side of the COM port option of RFC 2217, for one connection.
class Rfc2217Codec final : private Telnet::Listener {
 public:
  /// `write` sends to the client, and gives false if the bytes were lost.
  Rfc2217Codec(PortListener& listener, std::function<bool(ByteView)> write);

  void open() { telnet_.open(); }
  /// Passes data, BREAK and settings on to the listener in their order.
  void decode(ByteView bytes);
  /// The client has gone, and must not leave the line in BREAK.
  void close() { set_break(false); }

  /// False if the client lets data pile up. None of these calls the listener.
  bool send_data(ByteView data);
  /// False unless the client has asked to hear of BREAK.
  bool send_break(bool on);
  /// What a client that asks is told, until it has set something else.
  void set_format(const drivers::LineFormat& format) { format_ = format; }
  /// Whether the client has asked for XON/XOFF, and the line has said XOFF.
  bool is_stopped() const { return is_stopped_; }

 private:
  void on_data(Byte value) override { data_.push_back(value); }
  void on_break() override;
  void on_option_agreed() override;
  void on_option_command(ByteView parameters) override;
  void send(ByteView bytes) override;

  Bytes on_setting(Byte command, ByteView value);
  Byte on_control(Byte request);
  void on_purge(Byte which);
  void send_what_was_held();
  void reply(Byte command, ByteView value);
  void reply(Byte command, Byte value) { reply(command, {&value, 1}); }
  Byte masked_line_state() const;
  void set_break(bool on);
  void pass_data_on();

  PortListener& listener_;
  std::function<bool(ByteView)> write_;
  Telnet telnet_;
  Bytes data_;
  bool has_lost_output_ = false;

  bool is_suspended_ = false;
  Bytes held_answers_;
  Bytes held_data_;

  drivers::LineFormat format_;
  ClientSettings settings_;
  // These hold the codes with which the client sets them.
  std::optional<Byte> stop_size_;
  Byte flow_, inbound_flow_, dtr_, rts_;
  Byte line_state_mask_ = 0;
  Byte modem_state_mask_ = 0xFF;
  bool client_sends_break_ = false;
  bool line_has_break_ = false;
  bool is_stopped_ = false;
};

}  // namespace si2emu::ports
