#pragma once

#include <memory>

#include "emulator/ports/port.hpp"

namespace si2emu::inspect {

/// Where a running emulator's API is.
struct Endpoint {
  HostAndPort address;
  std::string token;

  /// `http://HOST:PORT`, perhaps with `/?token=...`. Throws `InputError`.
  static Endpoint parse(std::string_view url, std::string token);
};

/// One request to our own server, which closes the connection at the end of its response. The
/// caller waits on `fd`, together with whatever else it waits for.
class HttpExchange {
 public:
  /// Connects and sends. Throws `InputError`.
  HttpExchange(const Endpoint& endpoint, std::string_view method, std::string_view target,
               std::string_view body = {});
  ~HttpExchange();

  int fd() const { return socket_.get(); }
  /// Takes in what has come. False at the end. Throws `InputError` if that is no HTTP.
  bool read();
  int status() const;
  /// What has come of the body, and has not been removed.
  std::string& body();

 private:
  struct Reader;  // Keeps Beast out of this header.

  ports::Descriptor socket_;
  std::unique_ptr<Reader> reader_;
};

}  // namespace si2emu::inspect
