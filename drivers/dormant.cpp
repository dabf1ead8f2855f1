#include "drivers/dormant.hpp"

namespace si2emu::drivers {
namespace {

constexpr CodeMeaning send_codes[] = {{mailbox::parameter_error, "parameter error"}};

class DormantDriver final : public Driver {
 public:
  void receive(Character /*character*/, Time /*now*/) override {}
  bool accepts_job() const override { return true; }
  void send(Job /*job*/, Time /*now*/) override {}  // read_job() lets none through.
};

class DormantProtocol final : public ProtocolWithoutTelegrams {
 public:
  using ProtocolWithoutTelegrams::ProtocolWithoutTelegrams;

  std::unique_ptr<Driver> make_driver(Link& /*link*/, Host& /*host*/, Time /*now*/) const override {
    return std::make_unique<DormantDriver>();
  }
};

}  // namespace

ProtocolPtr dormant_protocol(std::string reason) {
  return std::make_shared<DormantProtocol>(Profile{.name = "none",
                                                   .settings = {{"reason", reason}},
                                                   .kbs = {send_codes},
                                                   .problem = std::move(reason)});
}

ProtocolPtr dormant_for_bad_word(std::size_t word) {
  return dormant_protocol("word " + std::to_string(word) + " of the parameter set is out of range");
}

}  // namespace si2emu::drivers
