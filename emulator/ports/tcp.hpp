#pragma once

#include "emulator/ports/port.hpp"

namespace si2emu::ports {

/// Accepts connections for as long as it lives.
class Acceptor {
 public:
  /// Throws `InputError`.
  Acceptor(EventLoop& loop, const HostAndPort& address, std::function<void(Descriptor)> on_client);
  ~Acceptor();

  /// With the port that was picked, and the host as a number.
  HostAndPort address() const;
  bool is_ipv6() const;

 private:
  struct State;
  std::shared_ptr<State> state_;
};

// These three throw `InputError`.
/// While it lives, clients are refused there, and no other program is given that port by chance.
Descriptor reserve_address(const HostAndPort& address);
bool is_loopback(const HostAndPort& address);
/// Waits for the connection, and gives a socket that blocks.
Descriptor connect_now(const HostAndPort& address);

/// Raw bytes over TCP. A cable has one far end, so a new client takes the place of the old one.
/// That way a client that has died unnoticed cannot keep its successor out.
std::unique_ptr<Port> listen_on_tcp(EventLoop& loop, const HostAndPort& address,
                                    PortListener& listener);

/// The same as a client, which keeps trying to connect.
std::unique_ptr<Port> connect_to_tcp(EventLoop& loop, const HostAndPort& address,
                                     PortListener& listener);

}  // namespace si2emu::ports
