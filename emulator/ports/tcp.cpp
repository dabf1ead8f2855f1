#include "emulator/ports/tcp.hpp"

#include <algorithm>

#include <boost/asio/connect.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>

namespace si2emu::ports {
namespace {

namespace asio = boost::asio;
using asio::ip::tcp;
using boost::system::error_code;

constexpr Duration retry_delay = 200ms;
// A client may close only its sending half, and still want the answer.
constexpr Duration linger_time = 2s;

std::vector<tcp::endpoint> resolve(const HostAndPort& address) {
  asio::io_context context;
  error_code error;
  std::vector<tcp::endpoint> endpoints;
  for (const auto& entry : tcp::resolver(context).resolve(
           address.host, std::to_string(address.port), tcp::resolver::flags(), error)) {
    endpoints.push_back(entry.endpoint());
  }
  if (endpoints.empty()) {
    throw InputError("cannot find the host " + in_quotes(address.host) + ": " + error.message());
  }
  // `localhost` should mean 127.0.0.1 on every machine.
  std::ranges::stable_partition(endpoints, [](const auto& e) { return e.address().is_v4(); });
  return endpoints;
}

Descriptor take_over(tcp::socket& socket) {
  const int on = 1;
  setsockopt(socket.native_handle(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  return Descriptor(socket.release());
}

// The part of a TCP port that is the same whoever made the connection.
class Connection : public Port {
 public:
  Connection(EventLoop& loop, PortListener& listener)
      : loop_(loop), listener_(listener), linger_(loop, [this] { stream_.reset(); }) {}

  bool write(ByteView bytes) override { return !stream_ || stream_->write(bytes); }

  void set_reading(bool on) override {
    reading_ = on;
    if (stream_) stream_->set_reading(on);
  }

  void drain() override {
    if (stream_) stream_->drain();
  }

 protected:
  void adopt(Descriptor socket) {
    if (reading_) drain();
    if (connected_) {
      listener_.port_notice("a new client takes the place of the old one");
      listener_.client_left();
    }
    linger_.cancel();
    connected_ = true;
    stream_.emplace(
        loop_, std::move(socket), [this](ByteView bytes) { listener_.client_sent(bytes); },
        [this] { on_end(); });
    stream_->poll_after_input();
    stream_->set_reading(reading_);
    listener_.client_arrived();
  }

  virtual void connection_lost() {}

 private:
  void on_end() {
    connected_ = false;
    linger_.expire_in(linger_time);
    listener_.client_left();
    connection_lost();
  }

  EventLoop& loop_;
  PortListener& listener_;
  std::optional<Stream> stream_;
  Timer linger_;
  bool connected_ = false;
  bool reading_ = true;
};

class Server final : public Connection {
 public:
  Server(EventLoop& loop, const HostAndPort& address, PortListener& listener)
      : Connection(loop, listener),
        acceptor_(loop, address, [this](Descriptor socket) { adopt(std::move(socket)); }) {}

  std::string address() const override { return acceptor_.address().text(); }

 private:
  Acceptor acceptor_;
};

class Client final : public Connection {
 public:
  Client(EventLoop& loop, const HostAndPort& address, PortListener& listener)
      : Connection(loop, listener),
        address_(address.text()),
        endpoints_(resolve(address)),
        socket_(std::make_shared<tcp::socket>(loop.context())),
        retry_(loop, [this] { connect(); }) {
    connect();
  }

  std::string address() const override { return address_; }

 private:
  void connect() {
    const tcp::endpoint& endpoint = endpoints_[attempts_++ % endpoints_.size()];
    socket_->close();
    socket_->async_connect(endpoint, [this, alive = std::weak_ptr(socket_)](error_code error) {
      if (alive.expired()) return;
      // With nobody listening, TCP can connect a socket to itself.
      if (error || socket_->local_endpoint(error) == socket_->remote_endpoint(error)) {
        socket_->close();
        return connection_lost();
      }
      adopt(take_over(*socket_));
    });
  }

  void connection_lost() override { retry_.expire_in(retry_delay); }

  std::string address_;
  std::vector<tcp::endpoint> endpoints_;
  std::size_t attempts_ = 0;
  std::shared_ptr<tcp::socket> socket_;
  Timer retry_;
};

}  // namespace

struct Acceptor::State : std::enable_shared_from_this<State> {
  State(EventLoop& loop, const tcp::endpoint& endpoint, std::function<void(Descriptor)> handler)
      : acceptor(loop.context(), endpoint),
        on_client(std::move(handler)),
        retry(loop, [this] { accept(); }) {}

  void accept() {
    acceptor.async_accept([alive = weak_from_this()](const error_code& error, tcp::socket socket) {
      const std::shared_ptr<State> self = alive.lock();
      if (!self) return;
      // Out of descriptors, trying again at once would spin.
      if (error) return self->retry.expire_in(retry_delay);
      self->accept();
      self->on_client(take_over(socket));
    });
  }

  tcp::acceptor acceptor;
  std::function<void(Descriptor)> on_client;
  Timer retry;
};

Acceptor::Acceptor(EventLoop& loop, const HostAndPort& address,
                   std::function<void(Descriptor)> on_client) {
  try {
    state_ = std::make_shared<State>(loop, resolve(address).front(), std::move(on_client));
  } catch (const boost::system::system_error& error) {
    throw InputError("cannot listen on " + address.text() + ": " + error.code().message());
  }
  state_->accept();
}

Acceptor::~Acceptor() = default;

HostAndPort Acceptor::address() const {
  const tcp::endpoint endpoint = state_->acceptor.local_endpoint();
  return {endpoint.address().to_string(), endpoint.port()};
}

bool Acceptor::is_ipv6() const { return state_->acceptor.local_endpoint().address().is_v6(); }

Descriptor reserve_address(const HostAndPort& address) {
  const tcp::endpoint endpoint = resolve(address).front();
  asio::io_context context;
  tcp::socket socket(context);
  try {
    socket.open(endpoint.protocol());
    socket.set_option(tcp::socket::reuse_address(true));
    socket.bind(endpoint);
  } catch (const boost::system::system_error& error) {
    throw InputError("cannot keep " + address.text() + ": " + error.code().message());
  }
  return Descriptor(socket.release());
}

bool is_loopback(const HostAndPort& address) {
  return resolve(address).front().address().is_loopback();
}

Descriptor connect_now(const HostAndPort& address) {
  asio::io_context context;
  tcp::socket socket(context);
  error_code error;
  asio::connect(socket, resolve(address), error);
  if (error) throw InputError("cannot connect to " + address.text() + ": " + error.message());
  return take_over(socket);
}

std::unique_ptr<Port> listen_on_tcp(EventLoop& loop, const HostAndPort& address,
                                    PortListener& listener) {
  return std::make_unique<Server>(loop, address, listener);
}

std::unique_ptr<Port> connect_to_tcp(EventLoop& loop, const HostAndPort& address,
                                     PortListener& listener) {
  return std::make_unique<Client>(loop, address, listener);
}

}  // namespace si2emu::ports
