#include "emulator/inspect/api/control_server.hpp"

#include "emulator/inspect/api/api.hpp"

namespace si2emu::inspect {
namespace {

HostAndPort permitted(HostAndPort address, const std::string& token) {
  if (token.empty() && !ports::is_loopback(address)) {
    throw InputError(
        "on " + address.text() + " other machines could control the PLC, so that needs a token",
        "add --token SECRET, or set SI2EMU_TOKEN");
  }
  return address;
}

}  // namespace

ControlServer::ControlServer(ports::EventLoop& loop, live::LiveBench& live,
                             const scenario::Scenario& scenario, const HostAndPort& address,
                             const std::string& token)
    : inspector_(std::make_shared<Inspector>(loop, live, scenario)),
      server_(permitted(address, token)) {
  server_.start(make_api({address.host, ports::is_loopback(address), token}, scenario.setup, loop,
                         inspector_));
}

}  // namespace si2emu::inspect
