#pragma once

#include <vector>

#include "drivers/finding.hpp"
#include "drivers/hardship.hpp"

namespace si2emu::drivers {

struct Telegram {
  Side from;
  ByteView data;            ///< Without framing. Valid only during the call.
  bool is_sound = true;     ///< Its framing and its checksum are right.
  bool is_accepted = true;  ///< Its receiver has taken it, as far as the protocol tells.
  std::string_view remark;
  bool is_unasked = false;  ///< The protocol says that it is no answer.
};

/// No call comes back into the monitor before it returns.
class MonitorListener {
 public:
  virtual ~MonitorListener() = default;
  /// `deed` is a sentence without its subject: `did not repeat the block`.
  virtual void on_finding(const Rule& rule, std::string deed) = 0;
  virtual void on_telegram(const Telegram& telegram) = 0;
  virtual void on_moment(Side /*from*/, Moment /*moment*/) {}
};

/// Watches the PC, and takes no part. It stands at the PC's own connector: it gets what has reached
/// the PC, and what the PC has sent before the line could damage it. So the PC is never blamed for
/// the line.
///
/// For a log without times, all calls have the same time.
class Monitor : public Timed {
 public:
  explicit Monitor(MonitorListener& listener) : listener_(listener) {}

  virtual void heard(Character character, Time now) = 0;
  /// `follows_at_once`: the PC had written it before the character in front of it had crossed.
  virtual void sent(Byte value, bool follows_at_once, Time now) = 0;
  // As those of `Station`, in place of `heard` or `sent`.
  virtual std::size_t storable(Side /*from*/, ByteView /*bytes*/, Duration /*spacing*/) const {
    return 0;
  }
  virtual void store(Side /*from*/, ByteView /*bytes*/, Time /*now*/) {}
  /// The PC may have missed what it has just heard, or may know of things that we have not seen.
  virtual void lose_track() {}
  virtual void port_opened() {}
  /// The PC has thrown away what it had not read, as a late part of opening the port.
  virtual void input_emptied() {}
  virtual void port_closed(Time /*now*/) {}
  /// Nothing more will be seen.
  virtual void finish(Time /*now*/) {}

  /// No telegram is under way, and the PC owes nothing.
  virtual bool is_idle() const = 0;
  /// The PC has begun a telegram of its own, and has neither ended it nor seen it fail.
  virtual bool is_sending() const { return false; }
  /// The PC has tries left for a telegram that is not through, and may only be pausing.
  virtual bool owes_repetition() const { return false; }
  /// What has failed in a way that the PC could see, and has not been made good, as a clause. Empty
  /// if nothing has.
  virtual std::string visible_failure() const { return ""; }
  /// How long the PC may stay silent when it owes something.
  virtual Duration patience() const { return 17s; }
  /// Whether any byte may be data, so that the PC's port must be raw.
  virtual bool is_binary() const { return true; }
  /// The data byte that must be sent twice, if there is one.
  virtual std::optional<Byte> doubled_byte() const { return std::nullopt; }
  /// Whether the PC acknowledges each telegram that it gets.
  virtual bool has_handshake() const { return false; }
  virtual std::vector<Hardship> hardships() const = 0;

 protected:
  MonitorListener& listener_;
};

inline constexpr const char* telegram_not_accepted = "its last telegram was never accepted";

/// How long a fatal hardship lasts under a protocol that has no tries of its own.
inline constexpr Duration usual_outage = 8s;

/// Whether that is so much of the limit that it deserves a warning.
constexpr bool is_near_limit(Duration used, Duration limit) { return used > limit * 7 / 10; }

}  // namespace si2emu::drivers
