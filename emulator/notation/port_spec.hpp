#pragma once

#include "base/host_and_port.hpp"

namespace si2emu {

/// Where PC software finds a line: `pty`, `tcp:5000`, and so on.
struct PortSpec {
  enum class Kind { pty, tcp, connect, rfc2217, serial, mmap };

  Kind kind = Kind::pty;
  std::string path;  ///< Of the symbolic link, the device or the mapped file.
  HostAndPort address;

  /// Throws `InputError`.
  static PortSpec parse(std::string_view text, const Span& where = {});
  /// Whether several ports can be opened from it at the same time.
  bool is_shareable() const;
};

}  // namespace si2emu
