#include "emulator/notation/port_spec.hpp"

namespace si2emu {

PortSpec PortSpec::parse(std::string_view text, const Span& where) {
  const std::size_t colon = text.find(':');
  const std::string kind = to_lower(text.substr(0, colon));
  const std::string rest(colon == std::string_view::npos ? "" : text.substr(colon + 1));
  if (kind == "pty" && (colon == std::string_view::npos || !rest.empty())) return {Kind::pty, rest};
  if (kind == "tcp" && !rest.empty()) return {Kind::tcp, "", HostAndPort::parse(rest, where)};
  if (kind == "rfc2217" && !rest.empty())
    return {Kind::rfc2217, "", HostAndPort::parse(rest, where)};
  if (kind == "serial" && !rest.empty()) return {Kind::serial, rest};
  if (kind == "mmap" && (colon == std::string_view::npos || !rest.empty()))
    return {Kind::mmap, rest};
  if (kind == "connect" && rest.find(':') != std::string::npos) {
    const HostAndPort address = HostAndPort::parse(rest, where);
    if (address.port != 0) return {Kind::connect, "", address};
  }
  throw InputError(where, in_quotes(text) + " is not a port",
                   "write pty, pty:LINK, tcp:[HOST:]PORT, connect:HOST:PORT, rfc2217:[HOST:]PORT, "
                   "serial:DEVICE or mmap:PATH");
}

bool PortSpec::is_shareable() const { return path.empty() && address.port == 0; }

}  // namespace si2emu
