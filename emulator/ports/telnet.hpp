#pragma once

#include <array>

#include "base/bytes.hpp"

namespace si2emu::ports {

/// One side of a Telnet connection (RFC 854) that wants to carry binary data.
class Telnet {
 public:
  class Listener {
   public:
    virtual ~Listener() = default;
    virtual void on_data(Byte value) = 0;
    virtual void on_break() = 0;
    /// The other side will use the extra option from now on.
    virtual void on_option_agreed() = 0;
    /// The parameters of one command of the extra option.
    virtual void on_option_command(ByteView parameters) = 0;
    virtual void send(ByteView bytes) = 0;
  };

  /// Beside BINARY and SUPPRESS-GO-AHEAD, only `extra_option` is granted.
  Telnet(Listener& listener, Byte extra_option)
      : listener_(listener), extra_option_(extra_option) {}

  /// Asks for binary data in both directions.
  void open();
  void decode(ByteView bytes);
  void send_data(ByteView data);
  void send_option_command(ByteView parameters);

 private:
  enum class State { data, command, option, subnegotiation, subnegotiation_command };
  enum class Agreement : Byte { unused, asked, agreed, refused };

  void add(Byte value);
  void add_data(Byte value);
  void on_command(Byte command);
  void negotiate(Byte option);

  Listener& listener_;
  const Byte extra_option_;
  State state_ = State::data;
  Byte verb_ = 0;
  Bytes subnegotiation_;
  bool follows_cr_ = false;
  std::array<Agreement, 256> ours_{};
  std::array<Agreement, 256> theirs_{};
};

}  // namespace si2emu::ports
