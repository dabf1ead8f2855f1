#pragma once

#include "drivers/protocol.hpp"

namespace si2emu::drivers {

/// A protocol that carries nothing for the mailboxes. It ends every send job with a parameter
/// error.
class ProtocolWithoutTelegrams : public Protocol {
 public:
  using Protocol::Protocol;

  std::unique_ptr<Driver> make_partner(Link& /*link*/, Host& /*host*/, PartnerOptions /*options*/,
                                       Time /*now*/) const final {
    return nullptr;
  }
  JobContent read_job(ByteView /*mailbox*/, Byte /*kbs*/) const final {
    return mailbox::parameter_error;
  }
  Request compose(const Message& message) const final { return {message.data}; }
  Stored store(const Message& /*message*/, std::span<Byte> /*mailbox*/) const final { return {}; }
};

/// What SI2 does when the system data name no driver that exists: it ignores the line.
ProtocolPtr dormant_protocol(std::string reason);
/// The same, for a word of the parameter set that is out of range.
ProtocolPtr dormant_for_bad_word(std::size_t word);

}  // namespace si2emu::drivers
