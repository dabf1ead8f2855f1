#include "emulator/inspect/api/http_server.hpp"

#include <sstream>

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/status.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>
#include <fmt/core.h>

#include "emulator/inspect/api/query.hpp"

namespace si2emu::inspect {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
using asio::ip::tcp;
using boost::system::error_code;

constexpr long max_connections = 200;
constexpr std::uint32_t max_header_size = 16 << 10;
constexpr Duration time_to_read_or_write = 60s;
constexpr Duration time_to_take_a_refusal = 2s;
constexpr Duration time_between_pieces = 40ms;

Request to_request(http::request<http::string_body> message) {
  const std::string_view target = message.target();
  return {.method = message.method_string(),
          .path = std::string(target.substr(0, target.find('?'))),
          .query = query_of(target, /*plus_is_space=*/true),
          .host = message[http::field::host],
          .origin = message[http::field::origin],
          .authorization = message[http::field::authorization],
          .body = std::move(message.body())};
}

std::string head_of(const Response& response, std::size_t length, bool keep_alive) {
  http::response_header<> head;
  head.result(response.status);
  head.set(http::field::content_type, response.type);
  // A stream ends with its connection, so it has no length.
  if (!response.more) head.set(http::field::content_length, std::to_string(length));
  if (!response.allow.empty()) head.set(http::field::allow, response.allow);
  head.set(http::field::connection, keep_alive ? "keep-alive" : "close");
  head.set(http::field::cache_control, "no-store");
  head.set("X-Content-Type-Options", "nosniff");
  head.set("Referrer-Policy", "no-referrer");
  head.set("Content-Security-Policy",
           "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'");
  return (std::ostringstream() << head).str();
}

// It lives for as long as one of its operations is pending.
class Connection : public std::enable_shared_from_this<Connection> {
 public:
  Connection(const std::shared_ptr<ports::EventLoop>& loop, tcp::socket socket,
             const Handler& handler, std::shared_ptr<int> count)
      : loop_(loop),
        socket_(std::move(socket)),
        handler_(handler),
        count_(std::move(count)),
        timeout_(*loop, [this] { socket_.close(); }),
        next_piece_(*loop, [this] { more_(responder()); }) {}

  void read() {
    parser_.emplace();
    wants_only_head_ = false;
    parser_->header_limit(max_header_size);
    parser_->body_limit(max_body_size);
    timeout_.expire_in(time_to_read_or_write);
    http::async_read_header(
        socket_, buffer_, *parser_, [self = shared_from_this()](error_code error, std::size_t) {
          if (error) return self->on_request(error);
          if (self->parser_->get()[http::field::expect] == "100-continue") {
            asio::write(self->socket_,
                        asio::buffer(std::string_view("HTTP/1.1 100 Continue\r\n\r\n")), error);
          }
          http::async_read(self->socket_, self->buffer_, *self->parser_,
                           [self](error_code failure, std::size_t) { self->on_request(failure); });
        });
  }

  void refuse(int status, std::string_view message) {
    keep_alive_ = false;
    write(Response::refusal(status, message));
  }

 private:
  void on_request(error_code error) {
    if (error == http::error::body_limit)
      return refuse(413, "the request's body is past the limit of 1 MiB");
    if (error == http::error::header_limit)
      return refuse(431, "the request's header is past the limit of 16 KiB");
    if (error && error != http::error::end_of_stream && socket_.is_open()) {
      return refuse(400, "this is not HTTP: " + error.message());
    }
    if (error) return;
    timeout_.cancel();
    keep_alive_ = parser_->keep_alive();
    wants_only_head_ = parser_->get().method() == http::verb::head;
    awaits_response_ = true;
    cancel_ = handler_(to_request(parser_->release()), responder());
    watch_for_departure();
  }

  // Also keeps the connection alive while the bench works on the request.
  void watch_for_departure() {
    socket_.async_read_some(
        buffer_.prepare(512), [self = shared_from_this()](error_code error, std::size_t size) {
          self->buffer_.commit(size);
          if (error == asio::error::operation_aborted || !self->awaits_response_) return;
          if (!error && self->buffer_.size() < max_header_size) return self->watch_for_departure();
          if (self->is_streaming_) return self->socket_.close();
          // It may have closed only its sending half, so it still gets what the request has come
          // to.
          self->keep_alive_ = false;
          self->linger();
          if (self->cancel_) self->cancel_();
        });
  }

  void linger() {
    timeout_.expire_in(time_to_take_a_refusal);
    socket_.async_wait(tcp::socket::wait_error, [self = shared_from_this()](error_code) {});
  }

  Respond responder() {
    return [loop = loop_, connection = weak_from_this()](Response response) {
      const auto alive = loop.lock();
      if (!alive) return;
      alive->post([connection, response = std::move(response)] {
        if (const auto self = connection.lock()) self->write(response);
      });
    };
  }

  void write(const Response& response) {
    if (!socket_.is_open()) return;
    output_ = response.body();
    keep_alive_ = keep_alive_ && !response.more;
    if (!is_streaming_)
      output_ = head_of(response, output_.size(), keep_alive_) + (wants_only_head_ ? "" : output_);
    more_ = wants_only_head_ ? nullptr : response.more;
    is_streaming_ = awaits_response_ = static_cast<bool>(more_);
    if (!is_streaming_) socket_.cancel();
    timeout_.expire_in(time_to_read_or_write);
    asio::async_write(socket_, asio::buffer(output_),
                      [self = shared_from_this()](error_code error, std::size_t) {
                        self->timeout_.cancel();
                        if (error) return self->socket_.close();
                        if (self->is_streaming_)
                          return self->next_piece_.expire_in(time_between_pieces);
                        if (self->keep_alive_) return self->read();
                        ::shutdown(self->socket_.native_handle(), SHUT_WR);
                        self->timeout_.expire_in(time_to_take_a_refusal);
                        self->discard_input();
                      });
  }

  // Closing with input unread would reset the connection, and the client might lose the response.
  void discard_input() {
    buffer_.clear();
    socket_.async_read_some(buffer_.prepare(1 << 16),
                            [self = shared_from_this()](error_code error, std::size_t) {
                              if (!error) self->discard_input();
                            });
  }

  std::weak_ptr<ports::EventLoop> loop_;
  tcp::socket socket_;
  const Handler& handler_;
  std::shared_ptr<int> count_;
  ports::Timer timeout_;
  ports::Timer next_piece_;
  boost::beast::flat_buffer buffer_;
  std::optional<http::request_parser<http::string_body>> parser_;
  std::string output_;
  Cancel cancel_;
  std::function<void(Respond)> more_;
  bool keep_alive_ = false;
  bool wants_only_head_ = false;
  bool awaits_response_ = false;
  bool is_streaming_ = false;
};

}  // namespace

HttpServer::HttpServer(const HostAndPort& address)
    : acceptor_(*loop_, address, [this](ports::Descriptor descriptor) {
        tcp::socket socket(loop_->context(), acceptor_.is_ipv6() ? tcp::v6() : tcp::v4(),
                           descriptor.release());
        const auto connection =
            std::make_shared<Connection>(loop_, std::move(socket), handler_, connection_count_);
        if (connection_count_.use_count() <= max_connections + 1) return connection->read();
        connection->refuse(503, fmt::format("there are {} connections already, which is the limit",
                                            max_connections));
      }) {}

HttpServer::~HttpServer() {
  loop_->post([this] { loop_->stop(); });
  if (thread_.joinable()) thread_.join();
}

void HttpServer::start(Handler handler) {
  handler_ = std::move(handler);
  thread_ = std::thread([this] { loop_->run(); });
}

}  // namespace si2emu::inspect
