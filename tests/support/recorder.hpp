#pragma once

#include <utility>

#include "drivers/driver.hpp"

namespace si2emu::test {

/// Stands at both sides of a driver, and notes what comes out.
struct Recorder : drivers::Link, drivers::Host {
  Bytes sent;
  std::vector<std::pair<Bytes, drivers::Code>> telegrams;
  std::vector<std::pair<drivers::JobId, drivers::Code>> results;

  Bytes take_sent() { return std::exchange(sent, {}); }

  void transmit(ByteView bytes, std::string_view /*meaning*/, drivers::Level /*level*/) override {
    append(sent, bytes);
  }
  void job_finished(drivers::JobId id, drivers::Code code) override {
    results.emplace_back(id, code);
  }
  void received(drivers::Message message, drivers::Code code) override {
    telegrams.emplace_back(message.data, code);
  }
  void receive_failed(drivers::Code code) override { telegrams.emplace_back(Bytes{}, code); }

  void set_format(const drivers::LineFormat& /*format*/) override {}
  std::size_t withdraw() override { return 0; }
  void explain(std::string_view /*meaning*/, drivers::Level /*level*/) override {}
  void note(std::string_view /*text*/, drivers::Level /*level*/) override {}
  void count(drivers::Counter /*counter*/) override {}
  std::optional<drivers::FaultDetails> take_fault(drivers::ProtocolFault /*fault*/) override {
    return std::nullopt;
  }
  bool fault_armed(drivers::ProtocolFault /*fault*/) const override { return false; }
};

}  // namespace si2emu::test
