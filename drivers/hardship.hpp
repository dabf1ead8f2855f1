#pragma once

#include <optional>
#include <variant>

#include "drivers/finding.hpp"

namespace si2emu::drivers {

/// The two ends of a line with a port. `plc` also stands for a device in the PLC's place.
enum class Side : Byte { pc, plc };

constexpr Side other(Side side) { return side == Side::pc ? Side::plc : Side::pc; }

/// How far a telegram has come.
enum class Moment {
  before,     ///< The one in front of it is over.
  announced,  ///< The PC asks for the line, where the protocol has that. Each try does so anew.
  begun,      ///< Its data is about to flow.
  complete,   ///< Its last character has been sent.
};

/// The ways in which a hardship is brought about.
namespace means {

/// For the whole run, each character is delivered by itself.
struct SingleBytes {};
/// What the PLC sends next is held back for what follows it.
struct JoinedRead {
  Duration longest_hold;
};
/// `stray` comes in one read with the PLC's next `first`.
struct StrayInFront {
  Byte stray;
  Byte first;
};
struct Pauses {
  Duration length;
  std::size_t passed = 0;  ///< Characters in front of the first.
  std::size_t count = 3;
};
struct Mistake {
  ProtocolFault fault;
  FaultDetails details;
};
/// A sound telegram has other data.
struct OtherData {
  DataEdit edit;
  std::optional<Pauses> pauses;
};
/// The PLC keeps its job until APP begins to send.
struct Conflict {
  Duration longest_hold;
};
/// Bytes come in front of a telegram, while the line is idle.
struct Noise {
  std::function<Bytes(ByteView telegram)> make;
  Duration calm;  ///< The PLC then keeps still for so long.
};
/// The PLC keeps the job with its answer until APP has sent its next telegram.
struct HeldJob {
  Duration longest_hold;
};
/// The same for a device that has no jobs: its answer is held on the line.
struct HeldBytes {
  Duration longest_hold;
  Duration gap;  ///< Between that answer and the next.
};
struct StopSending {
  Byte stop;
  Byte go_on;
  Duration length;
};
/// The next character from the telegram's receiver is lost.
struct LostAnswer {};
/// The next three characters of the telegram are lost.
struct LostPart {};
struct Unplug {
  Duration length;
};
struct Stop {
  Duration length;
};
struct PowerCycle {};
/// Something that only the device knows how to bring about.
struct DeviceTrouble {
  int number;
  Duration length;
};
/// The port vanishes, and is back at the same address.
struct PortLost {
  Duration length;
};

}  // namespace means

using Means = std::variant<means::SingleBytes, means::JoinedRead, means::StrayInFront,
                           means::Pauses, means::Mistake, means::OtherData, means::Conflict,
                           means::Noise, means::HeldJob, means::HeldBytes, means::StopSending,
                           means::LostAnswer, means::LostPart, means::Unplug, means::Stop,
                           means::PowerCycle, means::DeviceTrouble, means::PortLost>;

/// Something that happens on a real line, and that the PC must cope with. Where two have the same
/// name and variant, the second is for dialogues that the first does not fit.
struct Hardship {
  enum class Kind {
    recoverable,  ///< Nothing is lost if the PC follows the protocol.
    ambiguous,    ///< The two ends disagree on what has arrived.
    wrong_data,   ///< The PC gets data that the plant would not send.
    fatal,        ///< A telegram may be lost for good.
  };

  /// What sound telegrams tell the PC under it.
  enum class Tells { the_same, a_refusal, a_foreign_answer, other_data };

  /// What the PC must do when the trouble is over, or the dialogue cannot go on.
  struct Comeback {
    std::string_view deed;  ///< `open the port again`
    const Rule* if_it_runs_on;
    const Rule* if_it_exits_with_0;
    Duration limit = 30s;
  };

  std::string_view name;
  std::string description;  ///< A clause: `the PLC answers STX with NAK`.
  Kind kind;
  Means means;
  std::optional<Side> hits = Side::plc;  ///< Whose telegram. Unset, anybody's.
  Moment moment = Moment::before;
  /// Tells it from others of its name. Such a one is tried at a single place.
  std::string variant;

  /// If set, it hits only the telegrams for which this is true.
  std::function<bool(ByteView)> suits;
  std::string_view suited_telegram = "telegram";  ///< What those are called.
  Tells tells = Tells::the_same;
  /// The protocol gives the PC no way to tell two like answers apart, so a wrong outcome is then
  /// only a warning.
  bool can_mislead_any_program = false;
  /// Set if the PC sees at once that it must repeat its telegram.
  const Rule* if_not_repeated = nullptr;
  const Rule* if_answered = nullptr;  ///< Set if the PC must send nothing while it lasts.
  std::optional<Comeback> comeback;
  std::string_view remedy;  ///< For a program that gives up on it, if there is a usual one.

  Hardship misleading_any_program() && {
    can_mislead_any_program = true;
    return std::move(*this);
  }
  Hardship with_remedy(std::string_view text) && {
    remedy = text;
    return std::move(*this);
  }

  template <typename Wanted>
  bool works_by() const {
    return std::holds_alternative<Wanted>(means);
  }
  bool holds_answer() const { return works_by<means::HeldJob>() || works_by<means::HeldBytes>(); }
  std::string full_name() const {
    return std::string(name) + (variant.empty() ? "" : "-" + variant);
  }
};

/// Those that many protocols have.
namespace hardships {

/// Flips one bit of the last byte, as a disturbance on the line may.
void damage(Bytes& data);

Hardship single_bytes();
/// For one in which two things come in one read.
Hardship joined(Hardship hardship);
Hardship pauses(Duration length, std::size_t passed = 0);
Hardship mistake(std::string_view name, std::string description, Hardship::Kind kind, Side hits,
                 ProtocolFault fault, FaultDetails details = {});
Hardship cable_out(Duration length);
Hardship stop(Duration length);
Hardship power_cycle();
Hardship port_lost();
/// For a protocol that repeats nothing by itself, so that the program must.
Hardship damaged_answer();
/// `means` is `HeldJob` or `HeldBytes`.
Hardship slow_answer(Means means);
inline constexpr Duration slowest_answer = 20s;

}  // namespace hardships
}  // namespace si2emu::drivers
