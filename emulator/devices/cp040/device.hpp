#pragma once

#include "emulator/bench/bench.hpp"
#include "emulator/devices/cp040/diagnostics.hpp"
#include "emulator/devices/cp040/host.hpp"
#include "emulator/devices/cp040/keys.hpp"
#include "emulator/devices/cp040/module.hpp"
#include "emulator/devices/kind.hpp"

namespace si2emu::devices::cp040 {

class CpSetup final : public bench::DeviceSetup {
 public:
  CpSetup(const Configuration& given, Role given_role);

  void arrange(bench::Setup& setup) const override;
  std::unique_ptr<bench::Device> build(bench::Bench& bench) const override;

  const Configuration configuration;
  const Role role;
  std::optional<Parameters> parameters;
  std::string problem;  ///< With the record, if there are no parameters.
};

/// The module with its host.
class CpDevice final : public bench::Device {
 public:
  /// `setup` must outlive it.
  CpDevice(bench::Bench& bench, const CpSetup& setup);

  bool is_modbus_master() const {
    return setup_.parameters && setup_.parameters->protocol == Protocol::modbus_master;
  }
  HostProgram& host() { return host_; }
  /// Due after the host has been given something to do.
  void wake() { is_host_due_ = true; }

  bench::DeviceState state() const override;
  std::int64_t read(std::size_t value) const override;
  void write(std::size_t value, std::int64_t number, Time now) override;
  void power_cycle(Time now) override;
  unit::JobLog* jobs() override { return &host_.jobs; }
  std::vector<Failure> leftovers() const override;
  std::string warning() const override;
  Time deadline() const override;
  void advance(Time now) override;

  /// What the last `cp.receive` has taken.
  std::optional<Request> last_taken;

 private:
  void diagnose(Time now);

  const CpSetup& setup_;
  const Records& records_;
  Module module_;
  HostProgram host_;
  Diagnostics diagnostics_;
  Diagnostics::Causes faults_;  // As they are, whether or not the module can tell.
  Time powered_on_;
  Byte status_seen_ = 0;
  bool is_host_due_ = false;
};

/// The codes with which a job of the host can end.
const drivers::CodeTable& job_codes();

}  // namespace si2emu::devices::cp040
