#pragma once

#include <deque>

#include "emulator/line/line.hpp"

namespace si2emu::line {

/// Several stations at the near end of one line. Each hears the far end, and they take turns to
/// speak. The line keeps its format, whatever they are set to.
class Bus final : public drivers::Station {
 public:
  /// One station's connection to the bus.
  class Tap final : public drivers::Link {
   public:
    Tap(End& end, std::string name) : end_(end), name_(std::move(name)) {}

    void attach(drivers::Station& station) { station_ = &station; }
    void set_plugged(bool plugged) { plugged_ = plugged; }

    void set_format(const drivers::LineFormat& /*format*/) override {}
    void transmit(ByteView bytes, std::string_view meaning, Level level) override;
    std::size_t withdraw() override { return transmitting_ ? end_.withdraw() : 0; }
    void explain(std::string_view meaning, Level level) override;
    void tag(drivers::BusTag tag) override { tag_ = tag; }
    void note(std::string_view text, Level level) override;
    void count(drivers::Counter counter) override { end_.count(counter); }
    std::optional<drivers::FaultDetails> take_fault(drivers::ProtocolFault fault) override {
      return end_.take_fault(fault);
    }
    bool fault_armed(drivers::ProtocolFault fault) const override {
      return end_.fault_armed(fault);
    }

   private:
    friend class Bus;

    End& end_;
    std::string name_;
    drivers::Station* station_ = nullptr;
    drivers::BusTag tag_;
    bool plugged_ = true;
    bool transmitting_ = false;
  };

  explicit Bus(End& end) : end_(end) { end.attach(this); }

  Tap& add_tap(std::string name) { return taps_.emplace_back(end_, std::move(name)); }

  void receive(Character character, Time now) override;
  void transmitter_empty(Time now) override;
  const drivers::Profile* speaks() const override { return taps_.front().station_->speaks(); }

 private:
  End& end_;
  std::deque<Tap> taps_;
};

}  // namespace si2emu::line
