#include "drivers/l1/protocol.hpp"

#include <algorithm>

#include "drivers/as511/server.hpp"
#include "drivers/l1/codes.hpp"
#include "drivers/l1/master.hpp"
#include "drivers/l1/slave.hpp"

namespace si2emu::drivers::l1 {
namespace {

class PointToPointMaster final : public Driver, private Master::Owner {
 public:
  PointToPointMaster(Byte slave, Link& link, Host& host)
      : slave_(slave), host_(host), master_(Master::Topology::point_to_point, link, *this) {
    master_.set_lists({slave}, {});
  }

  bool accepts_job() const override { return !busy_; }

  void send(Job job, Time /*now*/) override {
    Message& message = job.message;
    if (message.data.empty() || message.data.size() > max_length ||
        message.station.value_or(slave_) != slave_) {
      return finished(job.id, false);
    }
    message.station = slave_;
    message.express = false;
    busy_ = true;
    master_.send(std::move(job));
  }

  void receive(Character character, Time now) override { master_.receive(character, now); }
  void transmitter_empty(Time now) override { master_.transmitter_empty(now); }
  Time deadline() const override { return master_.deadline(); }
  void advance(Time now) override { master_.advance(now); }

 private:
  bool take(const Message& message) override {
    const bool has_room = host_.room().telegrams > 0;
    if (!has_room) return false;
    turn_ended(false);  // The delivery shows the state of the link, too.
    host_.received(message, ok);
    return true;
  }

  void finished(JobId id, bool delivered) override {
    busy_ = false;
    host_.job_finished(id, delivered ? ok : Code{transfer_failed});
  }

  bool is_running() const override { return host_.plc() == nullptr || host_.plc()->is_running(); }

  void turn_ended(bool damaged) override {
    const bool failed = master_.state_of(slave_) == Master::SlaveState::failed;
    host_.show_status((damaged ? transfer_failed : 0) | (failed ? partner_failed : 0) |
                      (is_running() ? bus_running : 0));
  }

  const Byte slave_;
  Host& host_;
  Master master_;
  bool busy_ = false;
};

// A slave leaves the interface to a programmer too. No L1 frame holds an STX, so that tells them
// apart.
class SlaveAndProgrammer final : public Driver {
 public:
  SlaveAndProgrammer(Byte number, Link& link, Host& host, Time now)
      : slave_(number, link, host, now), server_(as511::Interface::si2, link, *host.plc()) {}

  bool accepts_job() const override { return slave_.accepts_job(); }
  void send(Job job, Time now) override { slave_.send(std::move(job), now); }

  void receive(Character character, Time now) override {
    if (character.is(frame_start)) server_.give_way();
    if (server_.claims(character) && !slave_.is_inside_frame())
      return server_.receive(character, now);
    slave_.receive(character, now);
  }
  void transmitter_empty(Time now) override {
    slave_.transmitter_empty(now);
    server_.transmitter_empty(now);
  }
  Time deadline() const override { return std::min(slave_.deadline(), server_.deadline()); }
  void advance(Time now) override {
    if (slave_.deadline() <= now) return slave_.advance(now);
    server_.advance(now);
  }

 private:
  Slave slave_;
  as511::Server server_;
};

Profile profile_of(Byte station) {
  return {.name = "SINEC L1",
          .settings = {{"role", station == master_station ? "point-to-point master"
                                                          : "slave " + std::to_string(station)}},
          .kbs = kbs_table,
          .kbe = kbe_table,
          .caveat = caveat,
          .buffered = false,
          .addressed = true,
          .faults = {ProtocolFault::wrong_checksum}};
}

// A mailbox holds the length, the other station's number, and the data.
class SinecL1 final : public Protocol {
 public:
  explicit SinecL1(Byte station) : Protocol(profile_of(station)), station_(station) {}

  std::unique_ptr<Driver> make_driver(Link& link, Host& host, Time now) const override {
    if (is_master()) return std::make_unique<PointToPointMaster>(1, link, host);
    return std::make_unique<SlaveAndProgrammer>(station_, link, host, now);
  }

  std::unique_ptr<Driver> make_partner(Link& link, Host& host, PartnerOptions /*options*/,
                                       Time now) const override {
    if (is_master()) return std::make_unique<Slave>(1, link, host, now);
    return std::make_unique<PointToPointMaster>(station_, link, host);
  }

  JobContent read_job(ByteView mailbox, Byte kbs) const override {
    if (mailbox.size() < 2 || mailbox[0] > mailbox.size() - 2) return transfer_failed;
    return Message{to_bytes(mailbox.subspan(2, mailbox[0])), mailbox[1], (kbs & express_bit) != 0};
  }

  Request compose(const Message& message) const override {
    Request request{{low_byte(std::min<std::size_t>(message.data.size(), 0xFF)),
                     message.station.value_or(is_master() ? 1 : master_station)}};
    append(request.mailbox, message.data);
    if (message.express) request.kbs |= express_bit;
    return request;
  }

  // What does not fit is cut off, without an error.
  Stored store(const Message& message, std::span<Byte> mailbox) const override {
    if (mailbox.size() < 2) return {transfer_failed};
    const Bytes content = compose(message).mailbox;
    const std::size_t size = std::min(content.size(), mailbox.size());
    std::copy_n(content.begin(), size, mailbox.begin());
    return {message.express ? Code{express_bit} : ok, size - 2};
  }

 private:
  bool is_master() const { return station_ == master_station; }

  Byte station_;
};

}  // namespace

ProtocolPtr configure(Byte station) {
  return station <= last_slave ? std::make_shared<SinecL1>(station) : nullptr;
}

}  // namespace si2emu::drivers::l1
