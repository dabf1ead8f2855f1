#pragma once

#include "drivers/modbus/functions.hpp"
#include "drivers/modbus/settings.hpp"

namespace si2emu::drivers::modbus {

/// Whose memory a slave serves. No call comes back into the slave before it returns.
class SlaveHost {
 public:
  virtual ~SlaveHost() = default;
  virtual Areas areas() = 0;
  /// While this is false, a request waits.
  virtual bool is_ready() const = 0;
  virtual void written(std::size_t offset, ByteView bytes) = 0;
};

/// Answers the requests for its address. A bad frame and a broadcast get no answer.
class Slave final : public Station {
 public:
  Slave(const Settings& settings, Link& link, SlaveHost& host)
      : settings_(settings), link_(link), host_(host), reader_(settings.framing) {}

  void receive(Character character, Time now) override;
  Time deadline() const override { return request_ && host_.is_ready() ? at_once : frame_ends_; }
  void advance(Time now) override;

 private:
  void finish_frame();
  void answer(const Bytes& request);

  const Settings settings_;
  Link& link_;
  SlaveHost& host_;
  FrameReader reader_;
  Time frame_ends_ = never;
  std::optional<Bytes> request_;
};

}  // namespace si2emu::drivers::modbus
