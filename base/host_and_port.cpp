#include "base/host_and_port.hpp"

namespace si2emu {

HostAndPort HostAndPort::parse(std::string_view text, const Span& where) {
  HostAndPort address;
  const std::size_t colon = text.rfind(':');
  const auto port = parse_unsigned(text.substr(colon + 1));
  if (!port || *port > 0xFFFF || colon == 0) {
    throw InputError(where, in_quotes(text) + " is not a network address",
                     "write PORT or HOST:PORT, with a port from 0 to 65535");
  }
  address.port = static_cast<Word>(*port);
  if (colon != std::string_view::npos) {
    const bool bracketed = text.starts_with('[') && text[colon - 1] == ']';
    address.host = bracketed ? text.substr(1, colon - 2) : text.substr(0, colon);
  }
  return address;
}

std::string HostAndPort::text() const {
  const bool is_ipv6 = host.find(':') != std::string::npos;
  return (is_ipv6 ? "[" + host + "]:" : host + ":") + std::to_string(port);
}

}  // namespace si2emu
