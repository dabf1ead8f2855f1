#pragma once

#include <array>

#include "emulator/line/channel.hpp"

namespace si2emu::line {

class Line;

/// How much of what a station says goes into the trace.
enum class Narration {
  none,   ///< It mirrors the other end, which tells the story.
  notes,  ///< The other end labels the characters.
  all,
};

/// One end of a line. Until its station sets a format, it uses that of the other end.
class End final : public drivers::Link {
 public:
  End(Line& line, Channel& outgoing, Channel& incoming, Direction sends);

  void attach(drivers::Station* station);
  /// Null if there is none.
  drivers::Station* station() const { return station_; }
  /// `prefix` goes in front of each note.
  void set_narration(Narration narration, std::string prefix = {});
  /// While a client has taken its place, what the emulated station does here has no effect.
  void set_displaced(bool displaced);

  Channel& outgoing() { return outgoing_; }
  Channel& incoming() { return incoming_; }
  std::optional<drivers::LineFormat> own_format() const {
    return displaced_ ? std::nullopt : format_;
  }
  std::uint64_t counted(drivers::Counter counter) const;

  void set_format(const drivers::LineFormat& format) override;
  void set_monitor(const drivers::MonitorMaker& make) override;
  void transmit(ByteView bytes, std::string_view meaning, Level level) override;
  std::size_t withdraw() override { return displaced_ ? 0 : outgoing_.withdraw(); }
  void explain(std::string_view meaning, Level level) override;
  void tag(drivers::BusTag tag) override { tag_ = tag; }
  void note(std::string_view text, Level level) override;
  void count(drivers::Counter counter) override { ++counts_[static_cast<int>(counter)]; }
  std::optional<drivers::FaultDetails> take_fault(drivers::ProtocolFault fault) override;
  bool fault_armed(drivers::ProtocolFault fault) const override;

 private:
  Line& line_;
  Channel& outgoing_;
  Channel& incoming_;
  const Direction sends_;
  drivers::Station* station_ = nullptr;
  std::optional<drivers::LineFormat> format_;
  Narration narration_;
  std::string prefix_;
  drivers::BusTag tag_;
  bool displaced_ = false;
  std::array<std::uint64_t, std::size(drivers::counters)> counts_{};
};

/// A full-duplex serial cable.
class Line final : public Timed {
 public:
  /// With `character_time`, every character takes that long, whatever the baud rate.
  Line(Names names, const Time& clock, Trace& trace, std::optional<Duration> character_time,
       std::uint64_t seed);

  End& near_end() { return near_end_; }
  End& far_end() { return far_end_; }
  End& sender(Direction direction) {
    return direction == Direction::from_near ? near_end_ : far_end_;
  }
  Cable& cable() { return cable_; }

  Probe& probe() { return cable_.probe; }
  /// The run is over, so the monitor has its last word.
  void finish() { cable_.probe.finish(!from_far_.busy()); }

  Time deadline() const override {
    const Time characters = std::min(from_near_.deadline(), from_far_.deadline());
    return std::min(characters, cable_.probe.deadline());
  }
  void advance(Time now) override;
  bool is_within_transmission() const {
    return from_near_.is_within_transmission() || from_far_.is_within_transmission();
  }
  /// See `Channel::hurry`. Nothing else on the bench may be due before `limit`.
  Time hurry(Time limit);

 private:
  friend class End;
  void apply_formats();

  Cable cable_;
  const std::optional<Duration> character_time_;
  Channel from_near_{cable_, Direction::from_near};
  Channel from_far_{cable_, Direction::from_far};
  End near_end_{*this, from_near_, from_far_, Direction::from_near};
  End far_end_{*this, from_far_, from_near_, Direction::from_far};
};

}  // namespace si2emu::line
