#pragma once

#include "emulator/bench/bench.hpp"
#include "emulator/devices/c1510/card.hpp"
#include "emulator/devices/c1510/monitor.hpp"

namespace si2emu::devices::c1510 {

class CardSetup final : public bench::DeviceSetup {
 public:
  explicit CardSetup(std::size_t modules);

  void arrange(bench::Setup& setup) const override;
  std::unique_ptr<bench::Device> build(bench::Bench& bench) const override;

 private:
  std::size_t modules_;
};

/// The card and its ring on the bench.
class CardDevice final : public bench::Device, private bench::SharedMemory {
 public:
  CardDevice(bench::Bench& bench, std::size_t modules);

  const Ram& ram() const { return ram_; }
  const Images& images() const { return card_.images(); }
  /// As the host would.
  void store(std::size_t offset, Byte value, Time now);

  bench::DeviceState state() const override;
  std::int64_t read(std::size_t value) const override;
  void write(std::size_t value, std::int64_t number, Time now) override;
  void power_cycle(Time now) override;
  void set_trouble(int trouble, bool on, Time now) override;
  bool is_client_at_work() const override { return monitor_->is_at_work(); }
  std::string warning() const override { return warning_; }

  Time deadline() const override { return card_.deadline(); }
  void advance(Time now) override;

 private:
  /// No character ever comes, and there are no send jobs.
  struct NoSerialSide final : drivers::Station {
    void receive(drivers::Character /*character*/, Time /*now*/) override {}
  };

  void look(Time now);
  ByteView bytes() const override { return ram_.bytes(); }
  std::span<const std::size_t> flags() const override;
  void listen(std::function<void(std::size_t, Byte)> on_store) override {
    ram_.on_store = std::move(on_store);
  }
  void take_over(std::span<const Store> stores, Time now) override;

  std::string warning_;
  Ram ram_;
  Ring ring_;
  Card card_;
  NoSerialSide station_;
  HostMonitor* monitor_ = nullptr;  // The line owns it.
};

}  // namespace si2emu::devices::c1510
