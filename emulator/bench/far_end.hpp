#pragma once

#include <functional>

#include "emulator/bench/shared_memory.hpp"
#include "emulator/line/line.hpp"

namespace si2emu::bench {

/// A port that can vanish, as a USB adapter does.
class RemovablePort {
 public:
  virtual ~RemovablePort() = default;
  /// Gives it an address that outlasts a removal. Due before any client is told of it.
  virtual void fix_address() = 0;
  virtual void set_present(bool present) = 0;
};

/// What is plugged into the far end of a line: nothing, an emulated station, or a port. A client on
/// the port has the cable to itself, and displaces the station for as long as it is there.
class FarEnd final : public drivers::Station {
 public:
  /// `client_name` is what findings call a client.
  FarEnd(line::Line& line, std::string client_name);

  line::Line& line() { return line_; }
  /// Only steps are there to take what the near end sends.
  bool is_bare() const { return port_ == nullptr && station_ == nullptr; }
  /// An emulated station is there, and no client.
  bool is_occupied() const { return station_ != nullptr && !has_client_; }
  bool has_client() const { return has_client_; }

  /// Null takes the station away. The monitor judges a station only if it plays the PC.
  void plug_in(drivers::Station* station, bool plays_pc = false);
  void plug_in_port(drivers::Station& port);
  void set_client(bool present);
  /// Has a station plugged in, if there is none and one is on offer.
  void occupy();

  /// Keeps back what arrives, and hands it over all at once when that is switched off again.
  void hold(bool on, Time now);
  std::size_t held() const { return held_.size(); }

  /// Set by a device that plugs itself in only when it is needed.
  std::function<void()> on_demand;
  std::function<void()> on_displaced;
  /// Set by a device that a client reaches through memory, and not through the line.
  SharedMemory* memory = nullptr;
  RemovablePort* removable_port = nullptr;

  void receive(drivers::Character character, Time now) override;
  std::size_t storable(ByteView bytes, Duration spacing) const override;
  void store(ByteView bytes, Time now) override;
  void transmitter_empty(Time now) override;
  const drivers::Profile* speaks() const override {
    return is_occupied() ? station_->speaks() : nullptr;
  }

 private:
  void tell_probe_who_is_there();

  line::Line& line_;
  const line::NamesPtr own_names_;
  const std::string client_name_;
  drivers::Station* port_ = nullptr;
  drivers::Station* station_ = nullptr;
  bool has_client_ = false;
  bool station_plays_pc_ = false;
  bool is_holding_ = false;
  std::vector<drivers::Character> held_;
};

}  // namespace si2emu::bench
