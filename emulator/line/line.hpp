#pragma once

#include <array>

#include "emulator/line/channel.hpp"

namespace si2emu::line {

/// One end of a line. The trace tells the story from the PLC's side, so what the far end explains
/// and notes is left out.
class End final : public drivers::Link {
 public:
  End(Cable& cable, Channel& outgoing, Channel& incoming, Direction sends, bool paced);

  void attach(drivers::Station* station);
  Channel& outgoing() { return outgoing_; }
  Channel& incoming() { return incoming_; }
  std::uint64_t counted(drivers::Counter counter) const;

  void set_format(const drivers::LineFormat& format) override;
  void transmit(ByteView bytes, std::string meaning, Level level) override;
  std::size_t withdraw() override { return outgoing_.withdraw(); }
  void explain(std::string meaning, Level level) override;
  void note(std::string text, Level level) override;
  void count(drivers::Counter counter) override { ++counters_[static_cast<int>(counter)]; }
  bool fault_due(drivers::ProtocolFault fault) override;
  bool fault_armed(drivers::ProtocolFault fault) const override;

 private:
  bool narrates() const { return sends_ == Direction::from_plc; }

  Cable& cable_;
  Channel& outgoing_;
  Channel& incoming_;
  const Direction sends_;
  const bool paced_;
  std::array<std::uint64_t, std::size(drivers::counter_names)> counters_{};
};

/// A full-duplex serial cable. The PLC's end sets its format.
class Line final : public Timed {
 public:
  /// `name` must be static text. Unless `paced`, characters take no time.
  Line(std::string_view name, const Time& clock, Trace& trace, bool paced, std::uint64_t seed);

  End& plc_end() { return plc_end_; }
  End& far_end() { return far_end_; }
  Cable& cable() { return cable_; }

  Time deadline() const override { return std::min(from_plc_.deadline(), to_plc_.deadline()); }
  void advance(Time now) override;

 private:
  Cable cable_;
  Channel from_plc_{cable_, Direction::from_plc};
  Channel to_plc_{cable_, Direction::to_plc};
  End plc_end_;
  End far_end_;
};

}  // namespace si2emu::line
