#pragma once

#include "drivers/monitor.hpp"
#include "emulator/devices/c1510/images.hpp"

namespace si2emu::devices::c1510 {

/// The numbers of `means::DeviceTrouble`.
enum class Trouble { busy, broken_ring };

/// Watches the host through the RAM. A call and its answer count as telegrams, and so does an
/// update that brings new inputs.
///
/// A host that clears its request and sets it again between two looks of ours leaves no sign but
/// this: the image stays requested and ready, and what changes meanwhile is never exchanged.
class HostMonitor final : public drivers::Monitor {
 public:
  /// The RAM and the images must outlive it.
  HostMonitor(const Ram& ram, const Images& images, drivers::MonitorListener& listener)
      : Monitor(listener), ram_(ram), images_(images) {}

  /// Due whenever the RAM or the ring has changed.
  void look(Time now);
  /// The card is not halted, and no update that has failed is still missing.
  bool is_at_work() const;

  void heard(drivers::Character /*character*/, Time /*now*/) override {}
  void sent(Byte /*value*/, bool /*follows_at_once*/, Time /*now*/) override {}
  void port_closed(Time now) override { finish(now); }
  void finish(Time now) override;
  Time deadline() const override;
  void advance(Time now) override;
  bool is_idle() const override { return true; }
  std::string visible_failure() const override;
  bool is_binary() const override { return false; }
  std::vector<drivers::Hardship> hardships() const override;

 private:
  /// The data of one direction, as the last update has exchanged it.
  struct Exchanged {
    Bytes data;
    Time changed = never;  // While the image was still requested and ready.
  };
  struct Watched {
    bool is_requested = false;
    bool is_ready = false;
    Time ready_since = never;
    Time cleared = never;      // When the host has next cleared its request.
    Duration longest_ready{};  // In front of a further update.
    Exchanged outputs;
    Exchanged inputs;

    Time limit_for(const Exchanged& direction, Duration grace) const;
  };

  void watch_calls();
  void watch_image(std::size_t index, Time now);
  void on_ready(std::size_t index, Time now);
  Time due_for_outputs(const Watched& image) const;
  void report_lost_update(std::size_t index, std::string_view direction);

  const Ram& ram_;
  const Images& images_;
  Byte card_flags_ = 0;
  std::array<Watched, Images::count> watched_;
  bool has_failed_update_ = false;
  bool is_finished_ = false;
};

}  // namespace si2emu::devices::c1510
