#pragma once

#include <deque>

#include "emulator/bench/far_end.hpp"
#include "emulator/devices/l1_controller/l1_controller.hpp"
#include "emulator/plc/si1.hpp"

namespace si2emu::bench {

class Script;

enum class LineId {
  port,  ///< The line to the PC.
  l1,    ///< The bus behind the L1 controller.
  si1,
};

/// A PLC, a line and a far end on one clock, with the scripts that act on them. With an L1
/// controller, that takes the PLC's place on the line, and the PLCs are on a bus behind it.
///
/// The bench never looks at a real clock. Its owner moves the time: by jumps for virtual time, or
/// along with the wall clock. One thread owns a bench.
class Bench final : private plc::Si2Observer {
 public:
  /// `setup` and `trace` must outlive the bench. Throws `InputError`.
  Bench(const Setup& setup, line::Trace& trace, Time start = {});
  Bench(const Bench&) = delete;
  Bench& operator=(const Bench&) = delete;
  ~Bench() override;

  const Setup& setup() const { return setup_; }
  line::Trace& trace() { return trace_; }
  Time now() const { return now_; }

  std::deque<Unit>& units() { return units_; }
  // The line must exist. The L1 bus has no far end.
  FarEnd& far_end(LineId id = LineId::port) { return id == LineId::si1 ? si1_->far_end : far_end_; }
  line::Line& line(LineId id) { return id == LineId::l1 ? network_->line() : far_end(id).line(); }
  std::vector<FarEnd*> far_ends();
  std::vector<line::Line*> lines();
  /// Null without an L1 controller.
  L1Network* network() { return network_.get(); }
  /// The built-in partner, plugged in if need be. Throws `Failure` if there can be none.
  Partner& partner();

  /// The send jobs of all stations.
  std::vector<JobLog*> job_logs();

  /// The script runs from the next move of the clock until it finishes or is removed.
  void add(Script& script);
  void remove(Script& script);

  /// When something is next due, or `never`.
  Time deadline() const;
  /// Does all that is due up to `limit`, and leaves the clock there.
  void run_until(Time limit);
  /// Runs the script to its end, in virtual time.
  void run(Script& script);

 private:
  struct Si1Line {
    Si1Line(Bench& bench, plc::Plc& plc);

    line::Line line;
    FarEnd far_end{line};
    plc::Si1 interface;
  };

  void connect_plc();
  void connect_network();
  void driver_started() override;
  bool work_until(Time limit);
  bool poll_scripts();

  const Setup& setup_;
  line::Trace& trace_;
  Time now_;
  line::Line line_;
  FarEnd far_end_{line_};
  std::unique_ptr<L1Network> network_;
  std::deque<Unit> units_;
  std::optional<Si1Line> si1_;
  std::vector<Timed*> parts_;  // Of two that are due together, the earlier here goes first.
  std::vector<Script*> scripts_;
};

}  // namespace si2emu::bench
