#pragma once

#include <optional>

#include "drivers/link.hpp"

namespace si2emu::drivers {

/// The two ends of a line with a port. `plc` also stands for a device in the PLC's place.
enum class Side : Byte { pc, plc };

constexpr Side other(Side side) { return side == Side::pc ? Side::plc : Side::pc; }

/// How far a telegram has come.
enum class Moment {
  before,    ///< The one in front of it is over.
  begun,     ///< Its data is about to flow.
  complete,  ///< Its last character has been sent.
};

/// Something that happens on a real line, and that the PC must cope with.
struct Hardship {
  enum class Kind {
    delivery,     ///< The PC must work as before.
    recoverable,  ///< The same, since the protocol provides for it.
    ambiguous,    ///< The two ends disagree on what has arrived. The PC must not hang or crash.
    fatal,        ///< The PC must exit with an error, or go on once the line is back.
  };

  enum class Means {
    single_bytes,  ///< For the whole run, each character is delivered by itself.
    joined_read,   ///< What the PLC sends next is held, at most `duration`, for what follows it.
    pauses,        ///< Three of `duration`, behind the first `passed` characters.
    mistake,       ///< The PLC makes `mistake`.
    conflict,      ///< The same, where both are ready to send. It waits at most `duration`.
    noise,         ///< `bytes` come while idle, and then the PLC keeps still for `duration`.
    stop_sending,  ///< The first of `bytes` comes, and `duration` later the second.
    lost_answer,   ///< The next character from the telegram's receiver is lost.
    unplug,        ///< The cable is out for `duration`.
    lost_part,     ///< The next three characters of the telegram are lost.
    stop,          ///< The PLC is in STOP for `duration`.
    power_cycle,
  };

  std::string_view name;
  std::string description;  ///< A clause: `the PLC answers STX with NAK`.
  Kind kind;
  Means means;
  std::optional<Side> hits = Side::plc;  ///< Whose telegram. Unset, anybody's.
  Moment moment = Moment::before;
  Duration duration{};
  ProtocolFault mistake{};
  Bytes bytes;
  std::size_t passed = 0;
  Byte code = 0;  ///< For a mistake that answers with an error.

  /// If set, it hits only the telegrams for which this is true. It gets at least their heads.
  bool (*suits)(ByteView telegram) = nullptr;
  std::string_view suited_telegram = "telegram";  ///< What those are called.
  static constexpr std::size_t head_size = 16;
};

/// Those that many protocols have.
namespace hardships {

Hardship single_bytes();
Hardship pauses(Duration length);
Hardship mistake(std::string_view name, std::string description, Hardship::Kind kind, Side hits,
                 ProtocolFault fault);
Hardship cable_out(Duration length);
Hardship stop(Duration length);
Hardship power_cycle();
/// For a protocol that repeats nothing by itself, so that the program must.
Hardship damaged_answer();

}  // namespace hardships
}  // namespace si2emu::drivers
