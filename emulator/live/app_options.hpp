#pragma once

#include <functional>
#include <memory>

#include "emulator/ports/event_loop.hpp"
#include "emulator/ports/guests/guest.hpp"
#include "emulator/scenario/scenario.hpp"
#include "emulator/scenario/verdict.hpp"

namespace si2emu::live {

class LiveBench;

/// Something that serves APP beside the port, for as long as it lives.
class Service {
 public:
  virtual ~Service() = default;
  /// `NAME=VALUE`, which tells APP of it.
  virtual std::string environment_entry() const = 0;
};

/// How far a run has come.
struct Progress {
  Duration time;
  std::uint64_t telegrams;
  std::optional<Duration> wait_for_exit;  ///< Since the last step, if APP is to exit by itself.
};

struct AppOptions {
  using ServiceMaker = std::function<std::unique_ptr<Service>(ports::EventLoop&, LiveBench&,
                                                              const scenario::Scenario&)>;

  std::shared_ptr<guests::Launcher> launcher = std::make_shared<guests::Launcher>();
  bool has_shim = false;
  Duration open_timeout = 1min;
  Duration timeout = 10min;            ///< For APP to exit after the last step.
  std::optional<Duration> step_limit;  ///< For all steps together.
  bool stop_app = false;
  std::string_view option_to_stop_app = "--stop-app";  ///< For the advice.
  bool minds_leftovers = true;  ///< Whatever nothing took fails the scenario.
  scenario::Strictness strictness;
  /// No step runs out of time while APP has tries left.
  bool waits_for_repetitions = false;
  /// The outcome's command is run once more, with an empty `{tmp}`.
  bool looks_for_shared_outcome = false;
  std::vector<ServiceMaker> services;
  std::function<void(std::string_view)> on_output;
  std::function<void(const Progress&)> on_progress;  ///< Each second.
};

}  // namespace si2emu::live
