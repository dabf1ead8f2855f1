#include "emulator/inspect/console/http_client.hpp"

#include <sys/socket.h>

#include <array>

#include <fmt/core.h>

#include "emulator/ports/tcp.hpp"

namespace si2emu::inspect {

Endpoint Endpoint::parse(std::string_view url, std::string token) {
  constexpr std::string_view scheme = "http://";
  constexpr std::string_view token_key = "token=";
  if (url.starts_with(scheme)) url.remove_prefix(scheme.size());
  if (const std::size_t at = url.find(token_key); at != std::string_view::npos)
    token = url.substr(at + token_key.size());
  return {HostAndPort::parse(url.substr(0, url.find_first_of("/?"))), std::move(token)};
}

HttpExchange::HttpExchange(const Endpoint& endpoint, std::string_view method,
                           std::string_view target, std::string_view body)
    : socket_(ports::connect_now(endpoint.address)) {
  const std::string request = fmt::format(
      "{} {} HTTP/1.1\r\nHost: {}\r\nAuthorization: Bearer {}\r\nConnection: "
      "close\r\nContent-Length: {}\r\n\r\n{}",
      method, target, endpoint.address.text(), endpoint.token, body.size(), body);
  ports::checked(static_cast<int>(send(fd(), request.data(), request.size(), MSG_NOSIGNAL)),
                 "reach the emulator");
}

bool HttpExchange::read() {
  std::array<char, 1 << 16> buffer;
  const ssize_t count = ::read(fd(), buffer.data(), buffer.size());
  if (count < 0 && errno == EINTR) return true;
  if (count <= 0 && status_ == 0) throw InputError("the emulator has gone, or this is no emulator");
  if (count <= 0) return false;
  (status_ == 0 ? head_ : body_).append(buffer.data(), count);
  if (const std::size_t end = head_.find("\r\n\r\n"); status_ == 0 && end != std::string::npos) {
    const std::vector<std::string_view> words = split_words(head_);
    status_ = static_cast<int>(parse_unsigned(words.size() > 1 ? words[1] : "").value_or(500));
    body_ = head_.substr(end + 4);
  }
  return true;
}

}  // namespace si2emu::inspect
