#pragma once

#include <memory>

#include "emulator/devices/partner/partner.hpp"
#include "emulator/devices/printer/printer.hpp"

namespace si2emu::bench {

/// What is plugged into the far end of a line: nothing, a built-in device, or a port. A client on
/// the port has the cable to itself.
class FarEnd final : public drivers::Station {
 public:
  explicit FarEnd(line::Line& line);

  line::Line& line() { return line_; }
  /// Only steps are there to take what the PLC sends.
  bool is_bare() const { return port_ == nullptr && device_ == nullptr; }
  bool has_client() const { return has_client_; }

  void plug_in_port(drivers::Station& port);
  void set_client(bool present);

  // Null if there is none.
  Printer* printer() { return printer_.get(); }
  Partner* partner() { return partner_.get(); }
  Partner& plug_in_partner(drivers::PartnerOptions options);
  void plug_in_printer(const PrinterOptions& options);

  void receive(drivers::Character character, Time now) override;
  void transmitter_empty(Time now) override;
  Time deadline() const override { return device_ != nullptr ? device_->deadline() : never; }
  void advance(Time now) override { device_->advance(now); }

 private:
  void choose_device();

  line::Line& line_;
  drivers::Station* port_ = nullptr;
  drivers::Station* device_ = nullptr;
  bool has_client_ = false;
  std::unique_ptr<Partner> partner_;
  std::unique_ptr<Printer> printer_;
};

}  // namespace si2emu::bench
