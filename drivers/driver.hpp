#pragma once

#include <optional>

#include "drivers/link.hpp"
#include "drivers/plc_access.hpp"

namespace si2emu::drivers {

/// The bits of a coordination byte below bit 7. Each protocol names its own.
using Code = Byte;
inline constexpr Code ok = 0;

inline constexpr std::size_t buffer_size = 1024;
inline constexpr std::size_t buffer_telegrams = 100;

struct Message {
  Bytes data;
  std::optional<Byte> station;  ///< On a bus: the destination, or the source.
  bool express = false;
};

using JobId = std::uint64_t;

struct Job {
  JobId id = 0;
  Message message;
};

/// What the input buffer can still take.
struct Room {
  std::size_t bytes = buffer_size;
  std::size_t telegrams = buffer_telegrams;
};

/// Whom a driver works for: the PLC's mailboxes, or the built-in partner. No call comes back into
/// the driver before it returns.
class Host {
 public:
  virtual ~Host() = default;

  virtual void job_finished(JobId id, Code code) = 0;
  virtual void received(Message message, Code code) = 0;
  virtual void receive_failed(Code code) = 0;

  virtual Room room() const { return {}; }
  /// The job's data has left in full, although the other side has not acknowledged it yet.
  virtual void job_data_sent() {}
  /// Gives the newest telegram in the input buffer this code.
  virtual void flag_newest(Code /*code*/) {}
  /// Bits of KBE that show the state of the link rather than the result of a transfer.
  virtual void show_status(Byte /*bits*/) {}
  /// Null unless the host is a PLC.
  virtual PlcAccess* plc() { return nullptr; }
};

/// A protocol's state machine. It has no I/O, no clock and no PLC memory: characters, jobs and the
/// time come in through these calls, and everything goes out through its `Link` and its `Host`.
class Driver : public Station {
 public:
  /// Only while `accepts_job()`. Each job ends in one call of `Host::job_finished`.
  virtual void send(Job job, Time now) = 0;
  virtual bool accepts_job() const = 0;
  /// KBE bit 7 has risen or fallen.
  virtual void receiving_allowed(bool /*allowed*/, Time /*now*/) {}
};

}  // namespace si2emu::drivers
