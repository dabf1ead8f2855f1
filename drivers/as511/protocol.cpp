#include "drivers/as511/protocol.hpp"

#include "drivers/as511/monitor.hpp"
#include "drivers/as511/server.hpp"
#include "drivers/dormant.hpp"
#include "drivers/monitor.hpp"

namespace si2emu::drivers::as511 {
namespace {

class As511 final : public ProtocolWithoutTelegrams {
 public:
  As511()
      : ProtocolWithoutTelegrams(
            {.name = "AS511",
             .settings = {{"role", "programmer port, since DB1 names no driver"}},
             .has_mailboxes = false,
             .faults = {ProtocolFault::refuse_start, ProtocolFault::ignore_start,
                        ProtocolFault::refuse_block, ProtocolFault::ignore_block,
                        ProtocolFault::cut_block}}) {}

  MonitorMaker monitor(const MonitorOptions& options) const override {
    return options.watches_plc ? MonitorMaker{} : make_monitor;
  }

  std::unique_ptr<Driver> make_driver(Link& link, Host& host, Time /*now*/) const override {
    return std::make_unique<Server>(Interface::si2, link, *host.plc());
  }
};

}  // namespace

ProtocolPtr configure() { return std::make_shared<As511>(); }

}  // namespace si2emu::drivers::as511
