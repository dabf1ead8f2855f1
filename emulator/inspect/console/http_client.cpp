#include "emulator/inspect/console/http_client.hpp"

#include <sys/socket.h>

#include <sstream>

#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>

#include "emulator/inspect/api/query.hpp"
#include "emulator/ports/tcp.hpp"

namespace si2emu::inspect {

namespace http = boost::beast::http;

Endpoint Endpoint::parse(std::string_view url, std::string token) {
  if (const auto query = query_of(url, /*plus_is_space=*/false); query.contains("token"))
    token = query.at("token");
  constexpr std::string_view scheme = "http://";
  if (url.starts_with(scheme)) url.remove_prefix(scheme.size());
  return {HostAndPort::parse(url.substr(0, url.find_first_of("/?"))), std::move(token)};
}

struct HttpExchange::Reader {
  boost::beast::flat_buffer unparsed;
  http::response_parser<http::string_body> parser;
};

HttpExchange::HttpExchange(const Endpoint& endpoint, std::string_view method,
                           std::string_view target, std::string_view body)
    : socket_(ports::connect_now(endpoint.address)), reader_(std::make_unique<Reader>()) {
  reader_->parser.body_limit(boost::none);  // A stream has no end.

  http::request<http::string_body> request;
  request.method_string(method);
  request.target(target);
  request.set(http::field::host, endpoint.address.text());
  request.set(http::field::authorization, "Bearer " + endpoint.token);
  request.keep_alive(false);
  request.body() = body;
  request.prepare_payload();
  const std::string text = (std::ostringstream() << request).str();
  ports::checked(static_cast<int>(send(fd(), text.data(), text.size(), MSG_NOSIGNAL)),
                 "reach the emulator");
}

HttpExchange::~HttpExchange() = default;

bool HttpExchange::read() {
  auto& [unparsed, parser] = *reader_;
  const auto room = unparsed.prepare(1 << 16);
  const ssize_t count = ::read(fd(), room.data(), room.size());
  if (count < 0 && errno == EINTR) return true;
  if (count > 0) unparsed.commit(count);

  boost::system::error_code error;
  while (unparsed.size() > 0 && !parser.is_done() && !error)
    unparsed.consume(parser.put(unparsed.data(), error));
  const bool is_cut_short =
      count <= 0 && !parser.is_done() && !(parser.is_header_done() && parser.need_eof());
  if (is_cut_short || (error && error != http::error::need_more))
    throw InputError("the emulator has gone, or this is no emulator");
  return count > 0;
}

int HttpExchange::status() const { return static_cast<int>(reader_->parser.get().result_int()); }

std::string& HttpExchange::body() { return reader_->parser.get().body(); }

}  // namespace si2emu::inspect
