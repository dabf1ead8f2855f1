#pragma once

#include <functional>

#include "emulator/line/line.hpp"

namespace si2emu::bench {

/// What is plugged into the far end of a line: nothing, an emulated station, or a port. A client on
/// the port has the cable to itself, and displaces the station for as long as it is there.
class FarEnd final : public drivers::Station {
 public:
  explicit FarEnd(line::Line& line);

  line::Line& line() { return line_; }
  /// Only steps are there to take what the near end sends.
  bool is_bare() const { return port_ == nullptr && station_ == nullptr; }
  /// An emulated station is there, and no client.
  bool is_occupied() const { return station_ != nullptr && !has_client_; }
  bool has_client() const { return has_client_; }

  /// Null takes the station away.
  void plug_in(drivers::Station* station) { station_ = station; }
  void plug_in_port(drivers::Station& port) { port_ = &port; }
  void set_client(bool present);
  /// Has a station plugged in, if there is none and one is on offer.
  void occupy();

  /// Set by a device that plugs itself in only when it is needed.
  std::function<void()> on_demand;
  std::function<void()> on_displaced;

  void receive(drivers::Character character, Time now) override;
  void transmitter_empty(Time now) override;
  const drivers::Profile* speaks() const override {
    return is_occupied() ? station_->speaks() : nullptr;
  }

 private:
  line::Line& line_;
  const line::NamesPtr own_names_;
  drivers::Station* port_ = nullptr;
  drivers::Station* station_ = nullptr;
  bool has_client_ = false;
};

}  // namespace si2emu::bench
