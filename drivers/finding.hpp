#pragma once

#include <string_view>

#include "base/text.hpp"
#include "drivers/link.hpp"

namespace si2emu::drivers {

/// What goes wrong in a dialogue, or in what a program stores. Each includes those in front.
enum class Harm { none, loss, repetition, wrong_data, anything };

/// Something that a station must not do. An error loses or damages data, or fails a job, on the
/// real machine. A warning departs from the manual, but does no harm in ordinary use.
struct Rule {
  std::string_view name;
  Level severity;
  std::string_view consequence;  ///< What happens on the real machine.
  std::string_view remedy;
  bool depends_on_time = false;  ///< A busy host can make a sound program break it.
  bool is_long_silence = false;  ///< It takes seconds, which no short stall of the host explains.
  std::string_view plc_shows;    ///< `KBE shows 13H`. A device has other codes.
  Harm leads_to = Harm::loss;    ///< On the emulated line.

  bool is_error() const { return severity == Level::error; }
  /// The same rule, for a slip that has another cure.
  constexpr Rule with_remedy(std::string_view other) const {
    Rule rule = *this;
    rule.remedy = other;
    return rule;
  }
};

/// The texts of rules and hardships speak of the PLC. This fits one to a device in its place, whose
/// name is empty for the PLC itself.
inline std::string for_device(std::string_view text, std::string_view device) {
  return device.empty() ? std::string(text) : replace_all(std::string(text), "the PLC", device);
}

/// A rule that has been broken, and what the station has done.
struct Diagnosis {
  const Rule* rule;
  std::string deed;
};

/// The rules that hold under any protocol.
namespace rules {

inline constexpr Rule port_settings{
    .name = "port-settings",
    .severity = Level::error,
    .consequence = "characters arrive damaged or not at all on a real cable",
    .remedy =
        "give the port the same baud rate and format as the other end, and put it in raw mode",
    .leads_to = Harm::none};
inline constexpr Rule parity_for_none = port_settings.with_remedy(
    "PRTY NONE in DB1 still sends a parity bit, which is always 1, so give the port mark parity; "
    "8N1 is DF 5 in DB1");
inline constexpr Rule near_limit{"near-limit", Level::warning,
                                 "it works now, but fails when the PC is a little slower",
                                 "react sooner, or allow a longer time at the other end", true};
inline constexpr Rule unfinished_telegram{
    "unfinished-telegram", Level::error,
    "the PLC gets only a part of the telegram, and takes that for an error",
    "send each telegram to its end before you close the port"};
inline constexpr Rule hang{
    .name = "hang",
    .severity = Level::error,
    .consequence = "the dialogue stands still, and may do so until somebody restarts the program",
    .remedy = "give every read a timeout; after a failure, try again later or exit with an error",
    .is_long_silence = true};
inline constexpr Rule crash{"crash", Level::error, "the same bytes would end the program there too",
                            "look at APP's output, or run this case under a debugger"};
inline constexpr Rule gave_up{
    "gave-up", Level::error, "the other end goes on as usual, and expects the same of the PC",
    "follow the traffic from the hardship on, and see where APP leaves the dialogue", true};
inline constexpr Rule job_dropped{
    gave_up.name, Level::error,
    "the plant never gets that telegram, and the program runs on as if it had",
    "keep a telegram that has failed and send it again later, or exit with an error"};
inline constexpr Rule false_success{
    "false-success", Level::error, "the plant has not done what the program reports as done",
    "exit with a status other than 0 when a telegram has failed, or an answer has not come"};
/// The same, where only the length of APP's wait has shown it.
inline constexpr Rule false_success_after_wait{.name = false_success.name,
                                               .severity = false_success.severity,
                                               .consequence = false_success.consequence,
                                               .remedy = false_success.remedy,
                                               .depends_on_time = true};
inline constexpr Rule port_not_reopened{
    "port-not-reopened", Level::error,
    "once its USB adapter is pulled or its converter restarts, the program stays deaf, and nobody "
    "is told",
    "when a read fails, or gives the end of the file, close the port and open it again by its "
    "name; or exit with an error"};
inline constexpr Rule wrong_outcome{
    .name = "wrong-outcome",
    .severity = Level::error,
    .consequence = "what the program has stored is not what the plant has done",
    .remedy = "store a telegram only once it is accepted, and only once",
    .leads_to = Harm::wrong_data};
/// The same, where a sound program may have it too.
inline constexpr Rule doubtful_outcome{wrong_outcome.name, Level::warning,
                                       wrong_outcome.consequence, wrong_outcome.remedy};
inline constexpr Rule duplicate{
    "duplicate", Level::warning,
    "when an acknowledgement is lost, the telegram comes again, and the protocol cannot tell",
    "put a sequence number into the data, or make a repeated telegram harmless"};

}  // namespace rules
}  // namespace si2emu::drivers
