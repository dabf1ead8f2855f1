#pragma once

#include <functional>
#include <memory>

#include "emulator/ports/event_loop.hpp"
#include "emulator/ports/supervisor.hpp"
#include "emulator/scenario/scenario.hpp"

namespace si2emu::live {

class LiveBench;

/// Something that serves APP beside the port, for as long as it lives.
class Service {
 public:
  virtual ~Service() = default;
  /// `NAME=VALUE`, which tells APP of it.
  virtual std::string environment_entry() const = 0;
};

struct AppOptions {
  using ServiceMaker = std::function<std::unique_ptr<Service>(ports::EventLoop&, LiveBench&,
                                                              const scenario::Scenario&)>;

  std::vector<std::string> arguments;  ///< `{port}` and its kin are replaced in them.
  bool has_shim = false;
  Duration open_timeout = 1min;
  /// From the opening to the first step, if APP needs longer than is usual on its port.
  Duration time_to_settle{};
  bool opens_port_unasked = false;     ///< So an open port counts only once the steps have begun.
  Duration timeout = 10min;            ///< For APP to exit after the last step.
  std::optional<Duration> step_limit;  ///< For all steps together.
  bool stop_app = false;
  bool minds_leftovers = true;  ///< Whatever nothing took fails the scenario.
  bool fails_on_findings = false;
  bool fails_on_warnings = false;  ///< Those about DB1.
  /// No step runs out of time while APP has tries left.
  bool waits_for_repetitions = false;
  /// A case that may have failed only because the host was busy is run again, alone.
  bool takes_second_look = false;
  bool records_dialogue = false;
  std::vector<ServiceMaker> services;
  std::function<void(std::string_view)> on_output;
};

}  // namespace si2emu::live
