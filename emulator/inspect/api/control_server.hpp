#pragma once

#include "emulator/inspect/api/http_server.hpp"
#include "emulator/inspect/api/inspector.hpp"
#include "emulator/live/app_options.hpp"

namespace si2emu::inspect {

/// The HTTP API and the web page of one live bench.
class ControlServer final : public live::Service {
 public:
  /// The references must outlive it. Beyond loopback it needs a token. Throws `InputError`.
  ControlServer(ports::EventLoop& loop, live::LiveBench& live, const scenario::Scenario& scenario,
                const HostAndPort& address = {}, const std::string& token = {});

  /// `http://127.0.0.1:PORT`
  std::string url() const { return "http://" + server_.address().text(); }
  std::string environment_entry() const override { return "SI2EMU_CONTROL=" + url(); }
  Inspector& inspector() { return *inspector_; }

 private:
  std::shared_ptr<Inspector> inspector_;
  HttpServer server_;
};

}  // namespace si2emu::inspect
