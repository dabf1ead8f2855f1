#pragma once

#include <thread>

#include "emulator/inspect/api/http.hpp"
#include "emulator/ports/tcp.hpp"

namespace si2emu::inspect {

/// Serves HTTP on a thread of its own, so that no client can delay the line.
class HttpServer {
 public:
  /// Binds the port. Throws `InputError`.
  explicit HttpServer(const HostAndPort& address);
  ~HttpServer();

  const HostAndPort& address() const { return address_; }
  /// The handler is called on the server's thread, until the server is destroyed.
  void start(Handler handler);

 private:
  std::shared_ptr<ports::EventLoop> loop_ = std::make_shared<ports::EventLoop>();
  Handler handler_;
  std::shared_ptr<int> connection_count_ =
      std::make_shared<int>();  // Each connection holds a copy.
  ports::Acceptor acceptor_;
  HostAndPort address_ = acceptor_.address();
  std::thread thread_;
};

}  // namespace si2emu::inspect
