#pragma once

#include <deque>
#include <typeinfo>

#include "emulator/bench/far_end.hpp"
#include "emulator/bench/field_notes.hpp"
#include "emulator/bench/setup.hpp"
#include "emulator/line/bus.hpp"
#include "emulator/unit/unit.hpp"

namespace si2emu::bench {

/// Something that acts on a bench from outside, such as a list of steps. It sees the bench only
/// when all else that is due at an instant has happened.
class Actor {
 public:
  virtual ~Actor() = default;

  virtual bool finished() const = 0;
  /// When it wants to be polled, even if nothing happens.
  virtual Time deadline() const = 0;
  /// Whether it must be polled after each single character.
  virtual bool follows_characters() const { return true; }
  /// True if it may have changed anything.
  virtual bool poll(Bench& bench) = 0;
};

/// Lines, PLCs and devices on one clock, wired as a setup says.
///
/// The bench never looks at a real clock. Its owner moves the time: by jumps for virtual time, or
/// along with the wall clock. One thread owns a bench.
class Bench {
 public:
  /// `setup` and `trace` must outlive the bench. Throws `InputError`.
  Bench(const Setup& setup, line::Trace& trace, Time start = {});
  Bench(const Bench&) = delete;
  Bench& operator=(const Bench&) = delete;

  const Setup& setup() const { return setup_; }
  line::Trace& trace() { return trace_; }
  Time now() const { return now_; }
  /// Into the trace, on the main line.
  void note(std::string_view text, line::Level level = line::Level::normal);

  // All three are in the order of the setup.
  std::deque<unit::Unit>& units() { return units_; }
  std::deque<line::Line>& lines() { return lines_; }
  const std::vector<std::unique_ptr<Device>>& devices() { return devices_; }

  line::Line& line(std::size_t index = main_line) { return lines_[index]; }
  FarEnd& far_end(std::size_t index = main_line) { return far_ends_[index]; }
  /// Null unless that PLC is on a bus.
  line::Bus::Tap* tap_of(std::size_t plc) { return taps_[plc]; }
  /// The device of this class, or null.
  template <typename Kind>
  Kind* find() const {
    for (const auto& device : devices_) {
      // Steps ask after every event, and this is much quicker than a `dynamic_cast`.
      const Device& one = *device;
      if (typeid(one) == typeid(Kind)) return static_cast<Kind*>(device.get());
    }
    return nullptr;
  }
  /// The send jobs of all stations.
  const std::vector<unit::JobLog*>& job_logs() { return job_logs_; }
  /// Those of the stations at one end of a line.
  std::vector<unit::JobLog*> job_logs(Seat end);

  /// The actor is polled from the next move of the clock until it is removed.
  void add(Actor& actor) { actors_.push_back(&actor); }
  void remove(Actor& actor) { std::erase(actors_, &actor); }

  /// No telegram is under way on any line, and nobody owes a repetition.
  bool are_lines_idle();
  /// When something is next due, or `never`.
  Time deadline() const;
  /// Does all that is due up to `limit`, and leaves the clock there.
  void run_until(Time limit);
  /// Runs until the actor has finished, in virtual time.
  void run(Actor& actor);

 private:
  void add_line(const LineSetup& line);
  void add_unit(std::size_t plc);
  void connect_programmer_ports();
  void show_fields();
  bool work_until(Time limit);
  bool poll_actors();
  bool hurry(line::Line& line, Time limit);

  const Setup& setup_;
  line::Trace& trace_;
  Time now_;
  std::deque<line::Line> lines_;
  std::deque<FarEnd> far_ends_;
  std::map<std::size_t, line::Bus> buses_;  // By their line.
  std::vector<line::Bus::Tap*> taps_;
  std::deque<unit::Unit> units_;
  std::vector<std::unique_ptr<Device>> devices_;
  std::deque<FieldNotes> field_notes_;
  std::vector<unit::JobLog*> job_logs_;
  std::vector<Timed*> parts_;  // Of two that are due together, the earlier here goes first.
  std::vector<Actor*> actors_;
};

}  // namespace si2emu::bench
