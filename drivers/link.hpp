#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "base/bytes.hpp"
#include "base/choice.hpp"
#include "base/time.hpp"
#include "drivers/line_format.hpp"

namespace si2emu::drivers {

/// What a UART reports.
struct Character {
  enum class Mark : Byte { none, parity_error, framing_error, break_begins, break_ends };

  Byte value = 0;
  Mark mark = Mark::none;

  bool is(Byte wanted) const { return value == wanted && mark == Mark::none; }
  bool damaged() const { return mark == Mark::parity_error || mark == Mark::framing_error; }
  bool is_break() const { return mark == Mark::break_begins || mark == Mark::break_ends; }
};

/// How a line of the trace stands out.
enum class Level : Byte { normal, warning, error };

enum class Counter {
  bytes_sent,
  bytes_received,
  telegrams_sent,
  telegrams_received,
  send_errors,
  receive_errors,
  tries,
  retries,
  naks_sent,
  naks_received,
  timeouts,
  conflicts,
};
inline constexpr Choice<Counter> counters[] = {
    {"bytes_sent", Counter::bytes_sent},
    {"bytes_received", Counter::bytes_received},
    {"telegrams_sent", Counter::telegrams_sent},
    {"telegrams_received", Counter::telegrams_received},
    {"send_errors", Counter::send_errors},
    {"receive_errors", Counter::receive_errors},
    {"tries", Counter::tries},
    {"retries", Counter::retries},
    {"naks_sent", Counter::naks_sent},
    {"naks_received", Counter::naks_received},
    {"timeouts", Counter::timeouts},
    {"conflicts", Counter::conflicts},
};

/// Mistakes that a driver makes on request.
enum class ProtocolFault {
  wrong_checksum,
  refuse_start,
  ignore_start,
  refuse_block,
  ignore_block,
  cut_block,
  conflict,
  error_reaction,
  late_reaction,
  no_reaction,
  dle_reaction,
  other_data,
};

/// Changes a telegram's data, and keeps its length.
using DataEdit = std::function<void(Bytes&)>;

/// What some mistakes need to be told.
struct FaultDetails {
  Duration duration{};
  Byte code = 0;
  DataEdit edit;  ///< With a wrong checksum, this is what makes it wrong, if it is set.
};

/// What a frame on a bus is, for whoever draws or folds the traffic.
struct BusTag {
  std::optional<Byte> address;  ///< Of the one station that the master talks with.
  bool is_idle = false;         ///< A poll or an answer that carries nothing.
};

class Monitor;
class MonitorListener;
using MonitorMaker = std::function<std::unique_ptr<Monitor>(MonitorListener&)>;

/// A station's end of the cable. No call comes back into the station before it returns.
class Link {
 public:
  virtual ~Link() = default;

  virtual void set_format(const LineFormat& format) = 0;
  /// Says how the other end is to be judged. An empty maker stands for no monitor.
  virtual void set_monitor(const MonitorMaker& /*make*/) {}
  /// Queues characters behind those not yet sent. `meaning` labels them in the trace.
  virtual void transmit(ByteView bytes, std::string_view meaning, Level level = Level::normal) = 0;
  /// Takes back the queued characters that have not begun, and tells how many they were.
  virtual std::size_t withdraw() = 0;

  /// Labels, in the trace, what has been received since the last such call.
  virtual void explain(std::string_view meaning, Level level = Level::normal) = 0;
  /// Applies to the next call of `transmit` or `explain`.
  virtual void tag(BusTag /*tag*/) {}
  virtual void note(std::string_view text, Level level = Level::normal) = 0;
  virtual void count(Counter counter) = 0;

  /// Asked at each chance to make that mistake. If there is an answer, the driver must make it.
  virtual std::optional<FaultDetails> take_fault(ProtocolFault fault) = 0;
  bool fault_due(ProtocolFault fault) { return take_fault(fault).has_value(); }
  /// Whether `fault_due` may say yes next time, for a mistake that has to be prepared.
  virtual bool fault_armed(ProtocolFault fault) const = 0;

  void transmit_one(Byte byte, std::string_view meaning, Level level = Level::normal) {
    transmit({&byte, 1}, meaning, level);
  }
};

struct Profile;

/// Whatever sits at an end of the cable.
class Station : public Timed {
 public:
  virtual void receive(Character character, Time now) = 0;
  /// How many of these sound characters, `spacing` apart, it would only store: `receive` would do
  /// nothing for them that anybody could see, but move a deadline further off. This is for speed
  /// alone.
  virtual std::size_t storable(ByteView /*bytes*/, Duration /*spacing*/) const { return 0; }
  /// In place of `receive`, for such characters. `now` is when the last has come.
  virtual void store(ByteView /*bytes*/, Time /*now*/) {}
  /// The last queued character has left.
  virtual void transmitter_empty(Time /*now*/) {}
  /// The protocol whose faults it can be told to make. Null if there is none.
  virtual const Profile* speaks() const { return nullptr; }

  // For a station that is given send jobs.
  virtual bool has_job() const { return false; }
  /// While this is on, no job begins on the line.
  virtual void hold_jobs(bool /*on*/) {}
  virtual bool has_waiting_job() const { return false; }
};

}  // namespace si2emu::drivers
