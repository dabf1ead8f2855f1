#pragma once

#include <array>

#include "base/bytes.hpp"
#include "base/time.hpp"

namespace si2emu::devices::cp040 {

/// The diagnostic record 01h, and the interrupt that tells of its changes.
class Diagnostics {
 public:
  using Record = std::array<Byte, 20>;

  struct Causes {
    bool bad_parameters = false;
    bool wire_break = false;
    bool no_supply = false;
    bool internal_fault = false;

    bool operator==(const Causes&) const = default;
  };

  explicit Diagnostics(bool has_interrupt) : has_interrupt_(has_interrupt) {}

  const Causes& causes() const { return causes_; }
  void set(const Causes& causes, Duration since_power_on);
  Record record() const;
  std::int64_t interrupts() const { return interrupts_; }

 private:
  bool has_interrupt_;
  Causes causes_;
  Duration last_event_{};
  std::int64_t interrupts_ = 0;
};

}  // namespace si2emu::devices::cp040
