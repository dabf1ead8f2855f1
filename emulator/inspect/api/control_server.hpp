#pragma once

#include "emulator/inspect/api/http_server.hpp"
#include "emulator/inspect/api/inspector.hpp"

namespace si2emu::inspect {

/// The HTTP API and the web page of one live bench.
class ControlServer {
 public:
  /// The references must outlive it. Beyond loopback it needs a token. Throws `InputError`.
  ControlServer(ports::EventLoop& loop, bench::LiveBench& live, const scenario::Scenario& scenario,
                const ports::HostAndPort& address = {}, const std::string& token = {});

  /// `http://127.0.0.1:PORT`
  std::string url() const { return "http://" + server_.address().text(); }
  Inspector& inspector() { return *inspector_; }

 private:
  std::shared_ptr<Inspector> inspector_;
  HttpServer server_;
};

}  // namespace si2emu::inspect
