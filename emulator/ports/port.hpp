#pragma once

#include <memory>
#include <optional>
#include <string>

#include "base/host_and_port.hpp"
#include "drivers/link.hpp"
#include "emulator/ports/event_loop.hpp"

namespace si2emu::ports {

/// The client's line settings, as far as the port can tell them. Stop bits never matter.
struct ClientSettings {
  std::optional<int> baud;
  std::optional<int> data_bits;
  std::optional<drivers::Parity> parity;
  bool may_lack_parity = false;  ///< The port cannot tell that parity from none.
  std::string changes_to_data;   ///< `IXON, ICRNL`: the settings that are not raw.

  bool shows_format() const { return data_bits && parity && !may_lack_parity; }
  bool has_parity_of(const drivers::LineFormat& format) const;
  /// `1200 baud, odd parity`: those that do not fit. Empty if all do.
  std::string conflicts_with(const drivers::LineFormat& format) const;
};

class PortListener {
 public:
  virtual ~PortListener() = default;
  virtual void client_arrived() = 0;
  virtual void client_left() = 0;
  virtual void client_sent(ByteView bytes) = 0;

  // Not every kind of port can tell these.
  virtual void client_configured(const ClientSettings& /*settings*/) {}
  /// An edge of BREAK, or a damaged character.
  virtual void client_signalled(drivers::Character /*character*/) {}
  /// XOFF has stopped the client's sending, or XON has let it go on.
  virtual void client_paused(bool /*paused*/) {}
  /// The client takes back what it has written and the line has not carried yet.
  virtual void client_purged_output() {}
  /// The client does not want what has crossed the line and not reached it yet.
  virtual void client_purged_input() {}
  /// The client has thrown away what had reached it and it had not read.
  virtual void client_dropped_unread() {}

  virtual void port_notice(const std::string& /*text*/) {}
  /// Unlike a notice, it belongs in the report.
  virtual void port_warning(const std::string& /*text*/) {}
};

/// Where PC software connects. No call comes back into the listener before it returns, but for
/// `drain`.
class Port {
 public:
  virtual ~Port() = default;

  /// The device's path, or `HOST:PORT`.
  virtual std::string address() const = 0;
  /// Without a client the bytes are lost, as on a cable with nothing at its end. False if a client
  /// is there and lets them pile up.
  virtual bool write(ByteView bytes) = 0;
  /// Whether the client has yet to read something. False if this kind of port cannot tell.
  virtual bool has_unread_output() const { return false; }
  /// False if this kind of port cannot carry BREAK.
  virtual bool set_break(bool /*on*/) { return false; }
  virtual void set_format(const drivers::LineFormat& /*format*/) {}
  /// How many of the client's bytes should be taken in before the line can carry them.
  virtual std::size_t read_ahead() const { return 4096; }
  /// While off, the client's bytes wait in the operating system.
  virtual void set_reading(bool on) = 0;
  /// Reports at once whatever the client has done so far.
  virtual void drain() = 0;
};

}  // namespace si2emu::ports
